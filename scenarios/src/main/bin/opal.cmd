@echo off
rem Runs the product. JAVA_OPTS is passed to the JVM.
setlocal
set "OPAL_JAVA=java"
if defined JAVA_HOME set "OPAL_JAVA=%JAVA_HOME%\bin\java"
"%OPAL_JAVA%" %JAVA_OPTS% -jar "%~dp0..\opal.jar" %*
exit /b %ERRORLEVEL%
