"""Runs a command on a pseudo-terminal of 80 by 24, and relays the standard input and output."""
import fcntl, os, pty, select, struct, sys, termios

child, terminal = pty.fork()
if child == 0:
    fcntl.ioctl(0, termios.TIOCSWINSZ, struct.pack("HHHH", 24, 80, 0, 0))
    os.execv(sys.argv[1], sys.argv[1:])

try:
    while True:
        source = select.select([0, terminal], [], [])[0][0]
        data = os.read(source, 65536)
        if not data:
            break
        while data:
            data = data[os.write(terminal if source == 0 else 1, data):]
except OSError:
    pass  # Linux reports the end of the terminal as an error.
os.close(terminal)
sys.exit(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]))
