; Spambroom.exe, which starts node.exe without the console window that it would open by itself.
;   Spambroom.exe               starts Spambroom and opens its page
;   Spambroom.exe /keep "FILE"  runs the service
!include common.nsh
!include FileFunc.nsh
Icon "${ICON}"
SilentInstall silent

Section
  ; The browser inherits this folder, and a folder in use cannot be removed.
  SetOutPath $PROFILE
  ${GetParameters} $2
  StrCpy $3 $2 6
  ${If} $3 == "/keep "
    StrCpy $2 $2 "" 6
    ExecShellWait "open" "$EXEDIR\runtime\node.exe" '"$EXEDIR\dist\service\keeper-process.js" $2' SW_HIDE
  ${Else}
    !insertmacro Spambroom $EXEDIR "start --desktop"
    ${If} $0 != 0
      MessageBox MB_OK|MB_ICONSTOP|MB_SETFOREGROUND "Spambroom could not open.$\n$\n$1"
      SetErrorLevel 1
    ${EndIf}
  ${EndIf}
SectionEnd
