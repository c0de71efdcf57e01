; A log-on task must not outlive its program. An upgrade keeps it.
!macro customUnInit
  ${ifNot} ${isUpdated}
    nsExec::Exec '"$SYSDIR\cmd.exe" /c ""$INSTDIR\bin\vitrine.cmd" install-kiosk --undo"'
    Pop $0
  ${endIf}
!macroend
