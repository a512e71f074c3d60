; Sealbench's installer. electron-builder compiles it, and defines VERSION, APP_ID, APP_64 and the folders.
; It uses only the plug-ins that come with NSIS, and never touches %LOCALAPPDATA%\Sealbench, the user's data.
;
;   Setup.exe [/S] [/currentuser | /allusers] [/D=FOLDER]

; A 64-bit installer where this NSIS can make one.
!if /FileExists "${NSISDIR}\Plugins\amd64-unicode\System.dll"
  Target amd64-unicode
!endif
; Not LZMA: electron-builder ends makensis after four minutes, and Electron and Node would take that long.
SetCompressor zlib
ManifestDPIAware true
RequestExecutionLevel user

!include FileFunc.nsh
!include LogicLib.nsh
!include MUI2.nsh
!include WinVer.nsh
!include x64.nsh

; The packaged app lies beside the archive that electron-builder made of it.
!searchreplace PAYLOAD "${APP_64}" "${APP_64_NAME}" "win-unpacked"
!if /FileExists "${PAYLOAD}\STAND-IN.txt"
  !define TITLE "Sealbench STAND-IN (not a release)"
  SetCompress off
!else
  !define TITLE "Sealbench"
  SetCompress auto
!endif
!define PROGRAM "$INSTDIR\Sealbench.exe"
!define UNINSTALLER "$INSTDIR\Uninstall Sealbench.exe"
!define UNINSTALL_KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\Sealbench"

!define ERROR_WRITE_FAULT 29
!define ERROR_SHARING_VIOLATION 32
!define ERROR_DIR_NOT_EMPTY 145
!define ERROR_ELEVATION_REQUIRED 740
!define ERROR_OLD_WIN_VERSION 1150

Name "${TITLE}"
BrandingText "${TITLE} ${VERSION}"
AllowSkipFiles off
!uninstfinalize 'node "${PROJECT_DIR}/scripts/packaging/sign.mjs" "%1"' = 0

!macro Fail CODE MESSAGE
  MessageBox MB_OK|MB_ICONSTOP "${MESSAGE}" /SD IDOK
  SetErrorLevel ${CODE}
  Quit
!macroend

; A running program cannot be opened for writing. It is never ended by force: it may be signing.
!macro WaitUntilEnded FILE
  ${DoWhile} ${FileExists} "${FILE}"
    ClearErrors
    FileOpen $0 "${FILE}" a
    ${IfNot} ${Errors}
      FileClose $0
      ${Break}
    ${EndIf}
    ${IfNot} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "Sealbench is open. Close it, then choose Retry." /SD IDCANCEL IDRETRY`
      SetErrorLevel ${ERROR_SHARING_VIOLATION}
      Quit
    ${EndIf}
  ${Loop}
!macroend

!macro WaitUntilClosed
  !insertmacro WaitUntilEnded "${PROGRAM}"
  !insertmacro WaitUntilEnded "$INSTDIR\bin\sealbench.exe"
!macroend

!addincludedir "${BUILD_RESOURCES_DIR}/installer"
!include scope.nsh
!include shell-entries.nsh
!include shortcut.nsh

!insertmacro MUI_PAGE_WELCOME
Page custom ShowScopePage LeaveScopePage
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

Function .onInit
  ${IfNot} ${AtLeastWin10}
  ${OrIfNot} ${RunningX64}
    !insertmacro Fail ${ERROR_OLD_WIN_VERSION} "Sealbench needs the 64-bit edition of Windows 10 or later."
  ${EndIf}
  SetRegView 64
  ReadRegStr $0 HKLM "${UNINSTALL_KEY}" InstallLocation
  ${IfThen} $0 != "" ${|} StrCpy $Scope "/allusers" ${|}
  ReadRegStr $0 HKCU "${UNINSTALL_KEY}" InstallLocation
  ${IfThen} $0 != "" ${|} StrCpy $Scope "/currentuser" ${|}
  !insertmacro ReadScopeSwitch
FunctionEnd

; $1 is the folder of the version before, if there is one.
Function ChooseFolder
  ${If} $INSTDIR != ""
    ; It was named with /D.
  ${ElseIf} $1 != ""
    StrCpy $INSTDIR $1
  ${ElseIf} $Scope == "/allusers"
    StrCpy $INSTDIR "$PROGRAMFILES64\Sealbench"
  ${Else}
    StrCpy $INSTDIR "$LOCALAPPDATA\Programs\Sealbench"
  ${EndIf}
  ; The MSI leaves no uninstaller, and Windows would go on counting its files as its own.
  ${If} $INSTDIR != $1
  ${AndIf} ${FileExists} "${PROGRAM}"
  ${AndIfNot} ${FileExists} "${UNINSTALLER}"
    !insertmacro Fail ${ERROR_DIR_NOT_EMPTY} "Sealbench was put in $INSTDIR by other means, such as the MSI. Upgrade it the same way, or remove it first."
  ${EndIf}
FunctionEnd

; The version before, in $1, is removed by its own uninstaller, which knows its files.
Function RemoveVersionBefore
  Push $INSTDIR
  StrCpy $INSTDIR $1
  !insertmacro WaitUntilClosed
  ${If} ${FileExists} "${UNINSTALLER}"
    ExecWait '"${UNINSTALLER}" /S $Scope _?=$INSTDIR'
    Delete "${UNINSTALLER}"
    RMDir $INSTDIR
  ${EndIf}
  Pop $INSTDIR
FunctionEnd

Section
  ${IfThen} $Scope == "" ${|} StrCpy $Scope "/currentuser" ${|}
  StrCpy $2 ""
  ${IfThen} $INSTDIR != "" ${|} StrCpy $2 "/D=$INSTDIR" ${|}
  !insertmacro EnterScope $EXEPATH $2
  ReadRegStr $1 SHCTX "${UNINSTALL_KEY}" InstallLocation
  Call ChooseFolder
  ${IfThen} $1 != "" ${|} Call RemoveVersionBefore ${|}
  !insertmacro WaitUntilClosed

  ClearErrors
  SetOutPath $INSTDIR
  WriteUninstaller "${UNINSTALLER}"
  File /r "${PAYLOAD}\*"
  ${If} ${Errors}
    !insertmacro Fail ${ERROR_WRITE_FAULT} "Sealbench could not be written to $INSTDIR. Check that the disk has room, and that you may write there."
  ${EndIf}
  Call AddShortcut
  !insertmacro AddShellEntries

  WriteRegStr SHCTX "${UNINSTALL_KEY}" DisplayName "${TITLE}"
  WriteRegStr SHCTX "${UNINSTALL_KEY}" DisplayVersion "${VERSION}"
  WriteRegStr SHCTX "${UNINSTALL_KEY}" DisplayIcon "${PROGRAM}"
  WriteRegStr SHCTX "${UNINSTALL_KEY}" InstallLocation $INSTDIR
  WriteRegStr SHCTX "${UNINSTALL_KEY}" UninstallString '"${UNINSTALLER}" $Scope'
  WriteRegStr SHCTX "${UNINSTALL_KEY}" QuietUninstallString '"${UNINSTALLER}" $Scope /S'
  WriteRegDWORD SHCTX "${UNINSTALL_KEY}" EstimatedSize ${ESTIMATED_SIZE}
  WriteRegDWORD SHCTX "${UNINSTALL_KEY}" NoModify 1
  WriteRegDWORD SHCTX "${UNINSTALL_KEY}" NoRepair 1
SectionEnd

Function un.onInit
  SetRegView 64
  StrCpy $Scope "/currentuser"
  ReadRegStr $0 HKLM "${UNINSTALL_KEY}" InstallLocation
  ${IfThen} $0 == $INSTDIR ${|} StrCpy $Scope "/allusers" ${|}
  !insertmacro ReadScopeSwitch
  ; Not $EXEPATH: that is a copy in the user's temporary folder, where anything of the user's could replace it.
  !insertmacro EnterScope "${UNINSTALLER}" ""
FunctionEnd

Section Uninstall
  !insertmacro WaitUntilClosed
  ; scripts/packaging/nsis.mjs lists the files.
  !include "${PAYLOAD}.nsh"
  Delete "${UNINSTALLER}"
  SetOutPath $TEMP
  RMDir $INSTDIR

  ; Where this folder was a copy or a leftover, the entries belong to the installation that is still there.
  ReadRegStr $0 SHCTX "${UNINSTALL_KEY}" InstallLocation
  ${IfNot} ${FileExists} "$0\Sealbench.exe"
    !insertmacro RemoveShellEntries
    Delete "${SHORTCUT}"
    DeleteRegKey SHCTX "${UNINSTALL_KEY}"
  ${EndIf}
SectionEnd
