"""Makes inputs for the strategy in sort.json, a line of keys to each, or runs sort.py on such lines.

    harness.py every          every order that the start allows
    harness.py ties COUNT     seeded inputs with many equal keys
    harness.py longest COUNT  what an adversary answers that always takes a longest branch
    harness.py run            fails unless sort.py sorts each line of standard input, stably
"""
import functools
import itertools
import json
import random
import runpy
import sys


def keys_of(order):
    keys = [0] * len(order)
    for rank, item in enumerate(order):
        keys[item] = rank
    return keys


def every(strategy):
    for keys in itertools.permutations(range(strategy["elements"])):
        if all(keys[u] < keys[v] for u, v in strategy["covers"]):
            yield keys


def ties(strategy, count):
    for _ in range(int(count)):
        keys = [random.randrange(3) for _ in range(strategy["elements"])]
        for u, v in strategy["covers"] * len(keys):
            keys[v] = max(keys[v], keys[u] + (u > v))
        yield keys


def longest(strategy, count):
    steps = strategy["steps"]

    @functools.cache
    def depth(step):
        return 0 if step == 0 else 1 + max(map(depth, steps[step]["next"]))

    for _ in range(int(count)):
        row = list(range(strategy["elements"]))
        turned = False
        step, move = strategy["first_step"], strategy["first_move"]
        while True:
            row = [row[place] for place in strategy["moves"][move]["from"]]
            turned ^= strategy["moves"][move]["turns"]
            if step == 0:
                break
            answer = random.choice([a for a in (0, 1) if depth(steps[step]["next"][a]) == depth(step) - 1])
            step, move = steps[step]["next"][answer], steps[step]["move"][answer]
        yield keys_of(row[::-1] if turned else row)


def run():
    sort = runpy.run_path("sort.py")["sort"]
    inputs = most = calls = 0

    def less(a, b):
        nonlocal calls
        calls += 1
        return a[0] < b[0]

    for line in sys.stdin:
        items = [(int(key), origin) for origin, key in enumerate(line.split())]
        calls = 0
        if sort(items, less) != sorted(items):
            sys.exit("not sorted, or not stably: " + line)
        inputs += 1
        most = max(most, calls)
    print(f"{inputs} inputs, at most {most} comparisons")


def main(mode, *arguments):
    if mode == "run":
        return run()
    random.seed(1)
    with open("sort.json", encoding="utf-8") as file:
        strategy = json.load(file)
    make = {"every": every, "ties": ties, "longest": longest}[mode]
    sys.stdout.writelines(" ".join(map(str, keys)) + "\n" for keys in make(strategy, *arguments))


if __name__ == "__main__":
    main(*sys.argv[1:])
