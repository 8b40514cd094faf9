-- Passes a request from Excel for Mac to Python. 'e0108 doctor' installs it, with the path of Python filled in.
on answer(request)
	set scratch to do shell script "mktemp"
	set channel to open for access (POSIX file scratch) with write permission
	write request to channel
	close access channel
	set command to quoted form of "PYTHON" & " -E -P -m e0108py.excel " & quoted form of scratch
	return do shell script command & " && cat " & quoted form of scratch & "; rm " & quoted form of scratch without altering line endings
end answer
