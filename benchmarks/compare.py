"""Times cro-py beside HiGHS, Clarabel, PIQP and GALAHAD in one run, and draws profiles."""

from __future__ import annotations

import os

os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", RAYON_NUM_THREADS="1")

import argparse
import json
import multiprocessing
import resource
from dataclasses import replace
from multiprocessing.connection import Connection
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
from contenders import JOBS, Array, Contender, Task, make_task
from problems import FAMILIES, from_folder, generated

SHIFT = 1e-3  # seconds added in a geometric mean, so that tiny problems do not decide it
MEMORY = 8 << 30


def _child(contender: Contender, task: Task, sender: Connection) -> None:
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
    for stream in (1, 2):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
    times = [contender(task)]
    if times[0] is not None and times[0] < 0.2:
        times += [contender(task), contender(task)]
    sender.send(min((t for t in times if t is not None), default=np.inf))


def measure(contender: Contender, task: Task) -> float:
    """In a process of its own, since a peer may crash or hang. Infinite on any failure."""
    receiver, sender = multiprocessing.Pipe(False)
    process = multiprocessing.get_context("fork").Process(
        target=_child, args=(contender, task, sender)
    )
    process.start()
    sender.close()
    try:
        return float(receiver.recv())
    except EOFError:
        return np.inf
    finally:
        process.kill()
        process.join()


def summarise(title: str, names: list[str], times: Array) -> None:
    """Beside whichever peer was quicker on each problem."""
    times = np.c_[times[:, 0], times[:, 1:].min(axis=1)]
    done, both = np.isfinite(times).sum(axis=0), np.isfinite(times).all(axis=1)
    line = f"{title}: {done[0]} of {len(times)} right; a peer finished {done[1]}"
    if both.any():
        ours, theirs = np.exp(np.log(times[both] + SHIFT).mean(axis=0)) - SHIFT
        ratios = np.where(both, times[:, 1] / np.where(both, times[:, 0], 1), np.inf)
        line += f", in {theirs / ours:.1f}x our time"
        line += f"; least {ratios.min():.2f}x ({names[ratios.argmin()]})"
    print(line)


def draw_profiles(results: dict[str, Array], path: Path) -> None:
    figure, panels = plt.subplots(
        1, len(results), figsize=(10, 3.6), sharey=True, squeeze=False, layout="constrained"
    )
    factors = np.geomspace(1, 300, 400)
    for panel, (title, times) in zip(panels[0], results.items(), strict=True):
        best = times.min(axis=1, keepdims=True)
        ratios = times / np.where(np.isfinite(best), best, 1)
        for column, name in enumerate(("cro-py", *title.partition(" beside ")[2].split(" and "))):
            panel.semilogx(factors, (ratios[:, [column]] <= factors).mean(axis=0), label=name)
        panel.set(
            title=title, xlabel="within this factor of the fastest", xlim=(1, 300), ylim=(0, 1.02)
        )
        panel.legend(loc="best")
    panels[0, 0].set_ylabel("share of the problems")
    figure.savefig(path, dpi=90)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("folder", nargs="?", type=Path, help="model or .npz files; else generated problems")
    add("--job", choices=JOBS, default="crossover")
    add("--point", default="ipm", help="which start of an .npz file; one that lacks it is skipped")
    add("--only", choices=("LP", "QP"))
    add("--sizes", type=int, nargs="+", default=[100, 1000, 10000], help="of generated problems")
    add("--limit", type=float, default=Task.limit, help="seconds for one solver and problem")
    add("--threads", type=int, default=1, help="ours")
    add("--peer-times", type=Path, help="a JSON file that keeps them from one run to the next")
    add("--plot", type=Path, default=Path("profile.png"))
    return parser


def main() -> None:
    args = _parser().parse_args()
    kept = args.peer_times
    known = json.loads(kept.read_text()) if kept and kept.exists() else {}
    tables: dict[str, dict[str, list[float]]] = {}
    made = ((name, problem, None) for name, problem in generated(args.sizes, list(FAMILIES)))
    point = None if args.job == "solve" else args.point
    for name, problem, start in from_folder(args.folder, point) if args.folder else made:
        kind = "QP" if problem.H.nnz else "LP"
        if args.only not in (None, kind):
            continue
        ours, peers = JOBS[args.job][0], JOBS[args.job][1:][kind == "QP"]
        task = make_task(problem, start) if point else Task(problem, ())
        task = replace(task, threads=args.threads, limit=args.limit)
        times = {"cro-py": measure(ours, task)}
        for peer, theirs in peers.items():
            key = f"{args.job} {point} {name} {peer}"
            times[peer] = known[key] = known.get(key) or measure(theirs, task)
        tables.setdefault(f"{kind}s beside {' and '.join(peers)}", {})[name] = [*times.values()]
        print(f"{name:30}", *(f" {who} {time:.4f}" for who, time in times.items()), flush=True)
    if not tables:
        raise SystemExit("no problem there is of that kind, and has that point")
    if kept:
        kept.write_text(json.dumps(known))
    results = {title: np.array([*table.values()]) for title, table in sorted(tables.items())}
    for title, table_times in results.items():
        summarise(title, [*tables[title]], table_times)
    draw_profiles(results, args.plot)


if __name__ == "__main__":
    main()
