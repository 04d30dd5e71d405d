; scripts/package/windows.ts defines VERSION, ICON and OUTPUT.
Target amd64-unicode
ManifestDPIAware true
RequestExecutionLevel user
Name "Spambroom"
OutFile "${OUTPUT}"
VIProductVersion "${VERSION}.0"
VIAddVersionKey ProductName "Spambroom"
VIAddVersionKey FileDescription "Spambroom"
VIAddVersionKey FileVersion "${VERSION}"
VIAddVersionKey LegalCopyright "MIT License"

!include LogicLib.nsh

; Runs a command of the Spambroom in FOLDER with no console window. Leaves its exit code in $0 and its output in $1.
!macro Spambroom FOLDER ARGUMENTS
  nsExec::ExecToStack '"${FOLDER}\runtime\node.exe" "${FOLDER}\dist\cli\main.js" ${ARGUMENTS}'
  Pop $0
  StrCpy $1 "Its file runtime\node.exe did not run. A virus scanner may have removed it: install Spambroom again."
  ${If} $0 != "error"
    Pop $1
  ${EndIf}
!macroend
