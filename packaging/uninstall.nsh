; A kiosk must not outlive its program. An upgrade keeps it.
; This macro runs after the user has agreed, and before the files go. customUnInit would run before the question.
!macro customUnInstall
  ${ifNot} ${isUpdated}
    nsExec::Exec '"$SYSDIR\cmd.exe" /c ""$INSTDIR\bin\vitrine.cmd" install-kiosk --undo"'
    Pop $0
  ${endIf}
!macroend
