; Installs for one user, and asks nothing. /S installs or removes silently, and /ERASE has the uninstaller erase the data.
; PROGRAM is the folder to pack, and KILOBYTES its size.
SetCompressor /SOLID lzma
!include common.nsh
!include FileFunc.nsh
!include MUI2.nsh
!include WinVer.nsh

!define APPS_ENTRY "Software\Microsoft\Windows\CurrentVersion\Uninstall\Spambroom"
!define SHORTCUT "$SMPROGRAMS\Spambroom.lnk"

InstallDir "$LOCALAPPDATA\Programs\Spambroom"
InstallDirRegKey HKCU "${APPS_ENTRY}" InstallLocation
BrandingText "Spambroom ${VERSION}"
AutoCloseWindow true

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!insertmacro MUI_PAGE_INSTFILES
!define MUI_UNCONFIRMPAGE_TEXT_TOP "Spambroom will stop filtering and be removed. Your mail stays as it is."
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

!macro Fail TEXT
  MessageBox MB_OK|MB_ICONSTOP "${TEXT}" /SD IDOK
  SetErrorLevel 1
  Quit
!macroend

; Windows keeps a program's file until its last process has ended.
!macro DeleteOnceFree FILE
  ${For} $2 1 40
    Delete "${FILE}"
    ${IfNot} ${FileExists} "${FILE}"
      ${ExitFor}
    ${EndIf}
    Sleep 250
  ${Next}
!macroend

; By name, since /D= may have put Spambroom in a folder that holds other things.
!macro DeleteProgram
  !insertmacro DeleteOnceFree "$INSTDIR\runtime\node.exe"
  ${If} ${FileExists} "$INSTDIR\runtime\node.exe"
    !insertmacro Fail "Spambroom is still in use.$\n$\nClose its windows or restart the computer, then try again."
  ${EndIf}
  !insertmacro DeleteOnceFree "$INSTDIR\Spambroom.exe"
  !include "${DELETIONS}"
!macroend

Function .onInit
  ${IfNot} ${AtLeastWin10}
    !insertmacro Fail "Spambroom needs Windows 10 or later."
  ${EndIf}
FunctionEnd

Section
  ${If} ${FileExists} "$INSTDIR\download.json"
    DetailPrint "Stopping the installed version. Your settings and what was learned are kept."
    SetDetailsPrint none
    !insertmacro Spambroom $INSTDIR "service uninstall --program"
    !insertmacro DeleteProgram
    SetDetailsPrint both
  ${EndIf}

  DetailPrint "Copying Spambroom."
  ; Naming each of thousands of files takes longer than copying it.
  SetDetailsPrint none
  SetOutPath $INSTDIR
  File /r "${PROGRAM}/*"
  WriteUninstaller "$INSTDIR\Uninstall.exe"
  SetOutPath $PROFILE
  CreateShortcut "${SHORTCUT}" "$INSTDIR\Spambroom.exe"
  WriteRegStr HKCU "${APPS_ENTRY}" DisplayName "Spambroom"
  WriteRegStr HKCU "${APPS_ENTRY}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${APPS_ENTRY}" DisplayIcon "$INSTDIR\Spambroom.exe"
  WriteRegStr HKCU "${APPS_ENTRY}" InstallLocation "$INSTDIR"
  WriteRegStr HKCU "${APPS_ENTRY}" UninstallString '"$INSTDIR\Uninstall.exe"'
  WriteRegStr HKCU "${APPS_ENTRY}" QuietUninstallString '"$INSTDIR\Uninstall.exe" /S'
  WriteRegDWORD HKCU "${APPS_ENTRY}" EstimatedSize ${KILOBYTES}
  WriteRegDWORD HKCU "${APPS_ENTRY}" NoModify 1
  WriteRegDWORD HKCU "${APPS_ENTRY}" NoRepair 1

  SetDetailsPrint both
  DetailPrint "Starting Spambroom. Its page will open in your browser."
  !insertmacro Spambroom $INSTDIR "start --no-open"
  ${If} $0 != 0
    !insertmacro Fail "Spambroom is installed, but could not start.$\n$\n$1"
  ${EndIf}
  ${IfNot} ${Silent}
    Exec '"$INSTDIR\Spambroom.exe"'
  ${EndIf}
SectionEnd

Section Uninstall
  DetailPrint "Removing Spambroom."
  SetDetailsPrint none
  SetOutPath $TEMP
  StrCpy $3 "--erase-data"
  ${GetParameters} $2
  ClearErrors
  ${GetOptions} $2 "/ERASE" $2
  ${If} ${Errors}
    MessageBox MB_YESNO|MB_ICONQUESTION|MB_DEFBUTTON2 \
      "Also erase Spambroom's settings, passwords and what it has learned?" /SD IDNO IDYES +2
    StrCpy $3 "--program"
  ${EndIf}
  !insertmacro Spambroom $INSTDIR "service uninstall $3"
  ${If} $0 != 0
    MessageBox MB_OKCANCEL|MB_ICONEXCLAMATION "$1$\n$\nRemove the program all the same?" /SD IDOK IDOK +2
    Quit
    ; A damaged program must still be removable, and leave nothing that tries to start it.
    nsExec::Exec 'schtasks /Delete /TN Spambroom /F'
    Pop $0
    DeleteRegValue HKCU "Software\Microsoft\Windows\CurrentVersion\Run" Spambroom
  ${EndIf}
  !insertmacro DeleteProgram
  Delete "$INSTDIR\Uninstall.exe"
  RMDir $INSTDIR
  Delete "${SHORTCUT}"
  DeleteRegKey HKCU "${APPS_ENTRY}"
SectionEnd
