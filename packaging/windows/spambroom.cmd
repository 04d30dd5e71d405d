@"%~dp0..\runtime\node.exe" "%~dp0..\dist\cli\main.js" %*
