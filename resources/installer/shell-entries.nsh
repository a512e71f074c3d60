; The file type and Explorer's menu entry. sealbench.wxs makes the same entries for the MSI.
!define EXTENSION_KEY "Software\Classes\.dcarcsf"
!define FILE_TYPE "Sealbench.SignedFile"
!define FILE_TYPE_KEY "Software\Classes\${FILE_TYPE}"
!define SIGN_KEY "Software\Classes\*\shell\Sealbench.Sign"

!macro AddShellEntries
  WriteRegStr SHCTX "${FILE_TYPE_KEY}" "" "DCARC Signed File"
  WriteRegStr SHCTX "${FILE_TYPE_KEY}\DefaultIcon" "" "$INSTDIR\resources\icon-document.ico"
  WriteRegStr SHCTX "${FILE_TYPE_KEY}\shell\open\command" "" '"${PROGRAM}" -- "%1"'
  ReadRegStr $0 SHCTX "${EXTENSION_KEY}" ""
  ${If} $0 != "${FILE_TYPE}"
    WriteRegStr SHCTX "${FILE_TYPE_KEY}" "PreviousType" $0
  ${EndIf}
  WriteRegStr SHCTX "${EXTENSION_KEY}" "" "${FILE_TYPE}"

  WriteRegStr SHCTX "${SIGN_KEY}" "" "Sign with Sealbench"
  WriteRegStr SHCTX "${SIGN_KEY}" "Icon" "${PROGRAM}"
  ; Otherwise the entry goes away once more than 15 files are selected.
  WriteRegStr SHCTX "${SIGN_KEY}" "MultiSelectModel" "Player"
  WriteRegStr SHCTX "${SIGN_KEY}\command" "" '"${PROGRAM}" --sign -- "%1"'
  ${RefreshShellIcons}
!macroend

; The extension goes back to the program that had it, unless another has taken it since.
!macro RemoveShellEntries
  ReadRegStr $0 SHCTX "${EXTENSION_KEY}" ""
  ReadRegStr $1 SHCTX "${FILE_TYPE_KEY}" "PreviousType"
  ${If} $0 == "${FILE_TYPE}"
    ${If} $1 == ""
      DeleteRegValue SHCTX "${EXTENSION_KEY}" ""
      DeleteRegKey /ifempty SHCTX "${EXTENSION_KEY}"
    ${Else}
      WriteRegStr SHCTX "${EXTENSION_KEY}" "" $1
    ${EndIf}
  ${EndIf}
  DeleteRegKey SHCTX "${FILE_TYPE_KEY}"
  DeleteRegKey SHCTX "${SIGN_KEY}"
  ${RefreshShellIcons}
!macroend
