"""stack.py FILE.ci  prints the most stack that a function needs, from gcc's -fcallgraph-info=su."""
import re
import sys
from functools import cache
from pathlib import Path


def stack_by_function(graph: str) -> dict[str, int]:
    """Each figure includes the function's callees, but not those outside the file."""
    frames = {name: int(size) for name, size in
              re.findall(r'^node: \{ title: "([^"]+)" label: "[^"]*?(\d+) bytes', graph, re.M)}
    calls = re.findall(r'^edge: \{ sourcename: "([^"]+)" targetname: "([^"]+)"', graph, re.M)

    @cache
    def deepest(name: str) -> int:
        below = [deepest(callee) for caller, callee in calls if caller == name]
        return frames.get(name, 0) + max(below, default=0)

    return {name: deepest(name) for name in frames}


if __name__ == "__main__":
    print(max(stack_by_function(Path(sys.argv[1]).read_text()).values()))
