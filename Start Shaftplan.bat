@echo off
rem Double-click this file on Windows. It finds a Python that suits, and runs run.py with it.
setlocal
title Shaftplan
if not exist "%~dp0run.py" goto not_unpacked

rem The packages exist for 64-bit Intel and AMD only, which Windows 11 also runs on Arm.
set "CHECK=import sys, sysconfig; assert sys.version_info >= (3, 11); assert sysconfig.get_platform() == 'win-amd64'"
set "FOUND="
call :try py -3
call :try python
for /l %%V in (29,-1,11) do call :try_folders %%V
if not defined FOUND goto no_python

echo Keep this window open while you work. Closing it stops Shaftplan.
%FOUND% "%~dp0run.py" %*
set "STATUS=%errorlevel%"
if not "%STATUS%"=="0" if not "%STATUS%"=="130" pause
exit /b %STATUS%

rem Python's installers put each version in one of these folders, and by default not on the PATH.
:try_folders
call :try_folder "%LocalAppData%\Programs\Python\Python3%1"
call :try_folder "%LocalAppData%\Python\pythoncore-3.%1-64"
call :try_folder "%ProgramFiles%\Python3%1"
exit /b

:try_folder
if exist "%~1\python.exe" call :try "%~1\python.exe"
exit /b

:try
if defined FOUND exit /b
%1 %2 -c "%CHECK%" >nul 2>&1
if "%errorlevel%"=="0" set FOUND=%1 %2
exit /b

:no_python
echo Shaftplan needs Python 3.11 or later, 64-bit, and none was found on this computer.
echo.
echo 1. Open https://www.python.org/downloads/windows/
echo 2. Download "Windows installer (64-bit)" and run it. Take that one on an Arm computer too.
echo 3. Double-click this file again.
echo.
pause
exit /b 1

:not_unpacked
echo This file needs the rest of the Shaftplan folder beside it.
echo If it is in a zip file, right-click the zip file, choose "Extract All", and start it from the new folder.
pause
exit /b 1
