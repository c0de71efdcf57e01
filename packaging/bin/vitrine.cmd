@echo off
rem Runs the command in the packaged Electron as plain Node, so that it prints in this window.
setlocal
set ELECTRON_RUN_AS_NODE=1
"%~dp0..\Vitrine.exe" "%~dp0..\resources\app.asar\dist\cli.cjs" %*
