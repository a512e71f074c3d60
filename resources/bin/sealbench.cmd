@echo off
rem For scripts that name this file. sealbench.exe is the command line.
"%~dp0sealbench.exe" %*
