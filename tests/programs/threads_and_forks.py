"""Forks while other threads allocate. zlib lets go of the interpreter lock, so they truly do."""
import os
import threading
import zlib

stop = threading.Event()


def churn(seed):
    while not stop.is_set():
        data = bytes([seed]) * 5000
        assert zlib.decompress(zlib.compress(data)) == data


threads = [threading.Thread(target=churn, args=(i,)) for i in range(3)]
for thread in threads:
    thread.start()
for i in range(20):
    child = os.fork()
    if child == 0:
        os._exit(sum(len(str(n) * 300) for n in range(100 + i)) % 251)
    print(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]))
stop.set()
for thread in threads:
    thread.join()
