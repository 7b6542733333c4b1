"""The inner loops of the chains. `chains` explains the method.

They lower a cost: 1 for each job that is away from its home, and for each overloaded machine its
penalty times its overload plus a surcharge.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from gbp2w.core.compiled import FloatBuffer, IntBuffer, draw

LONGEST = 3  # A chain has at most this many moves, which are its links.
VISITS = 30  # After a job is sent home, this many visits may mend the overload that follows.

# The registers are single numbers that last from one call to the next. These are their positions.
SURCHARGE = 0
WINDOW = 1  # One link weighs at most this many moves.
DEEP_WORK = 2  # A visit that has done this much work tries no more third links.
QUEUE_START, QUEUE_LENGTH = 3, 4
RAISES = 5  # This many penalties were raised since they last faded.
LOGGED = 6  # The journal holds this many moves.
MOVES = 7  # This many jobs are away from home.
KEPT = 8  # This job was just sent home and must stay there, or else it is -1.


class Jobs(NamedTuple):
    """Job j may run on the machines from choice[first[j]] up to choice[first[j + 1]]."""

    first: IntBuffer
    choice: IntBuffer
    weight: IntBuffer
    home: IntBuffer  # The machine where it costs no move, or -1 if all are alike.
    head: IntBuffer  # The machine that has it,
    slot: IntBuffer  # and its place in `Machines.held`.


class Machines(NamedTuple):
    """Machine v has the jobs from held[first[v]] up to held[first[v] + size[v]]."""

    first: IntBuffer
    size: IntBuffer
    held: IntBuffer
    overload: IntBuffer  # Its load less its room.
    penalty: FloatBuffer
    usual_penalty: FloatBuffer
    queue: IntBuffer  # A ring that holds every overloaded machine.
    is_queued: IntBuffer


class Scratch(NamedTuple):
    registers: IntBuffer
    random: IntBuffer
    job: IntBuffer  # For each link of a chain, a window of places for the moves to try: a job,
    to: IntBuffer  # and where to.
    source: IntBuffer  # For each link, the machine that it relieves,
    at: IntBuffer  # the place of the move that is being tried,
    stop: IntBuffer  # the end of its moves,
    gained: FloatBuffer  # and the gain of the links before it.
    best: IntBuffer  # The best chain so far: a job and a machine for each link.
    journal: IntBuffer  # The latest moves: a job and the machine that it left.


Loop = Callable[[Jobs, Machines, Scratch, int], int]


def new_scratch(surcharge: int, window: int, deep_work: int, seed: int) -> Scratch:
    registers = np.array([surcharge, window, deep_work, 0, 0, 0, 0, 0, -1])
    job, to = np.zeros((2, LONGEST * window), np.int64)
    source, at, stop = np.zeros((3, LONGEST), np.int64)
    best, journal = (np.zeros(2 * moves, np.int64) for moves in (LONGEST, 1 + LONGEST * VISITS))
    gained = np.zeros(LONGEST)
    return Scratch(registers, np.array([seed]), job, to, source, at, stop, gained, best, journal)


def mend(jobs: Jobs, machines: Machines, scratch: Scratch, budget: int) -> int:
    """Visit overloaded machines until none is left or the budget is spent. Return the work."""
    work = 0
    while scratch.registers[QUEUE_LENGTH] and work < budget:
        scratch.registers[LOGGED] = 0
        work += visit(jobs, machines, scratch)
    return work


def send_home(jobs: Jobs, machines: Machines, scratch: Scratch, budget: int) -> int:
    """Send a job home and mend the overload, again and again. Return the work.

    A try is taken back unless all loads fit again, with no more moves than before.
    """
    registers, journal, work = scratch.registers, scratch.journal, 0
    while registers[MOVES] and work < budget:
        job, looks = pick_moved_job(jobs, machines, scratch.random)
        work += looks
        moves = registers[MOVES]
        registers[LOGGED], registers[KEPT] = 0, job
        move(jobs, machines, scratch, job, jobs.home[job])
        for _ in range(VISITS):
            if registers[QUEUE_LENGTH] and registers[MOVES] <= moves + 1:
                work += visit(jobs, machines, scratch)
        has_failed = registers[MOVES] > moves
        while registers[QUEUE_LENGTH]:
            v = dequeue(machines, registers)
            machines.penalty[v] = machines.usual_penalty[v]
            has_failed |= machines.overload[v] > 0
        for entry in range(registers[LOGGED] - 1, -1, -1):
            job, left = journal[2 * entry], journal[2 * entry + 1]
            machines.penalty[left] = machines.usual_penalty[left]
            if has_failed:
                place(jobs, machines, registers, job, left)
    registers[KEPT] = -1
    return work


def pick_moved_job(jobs: Jobs, machines: Machines, random: IntBuffer) -> tuple[int, int]:
    """Draw four moved jobs. Return the one that overloads its home least, and the work."""
    chosen, least, found, looks = -1, 0, 0, 0
    job = draw(random, len(jobs.home))
    while found < 4:
        job = job + 1 if job + 1 < len(jobs.home) else 0
        looks += 1
        home = jobs.home[job]
        if home >= 0 and home != jobs.head[job]:
            overload = machines.overload[home] + jobs.weight[job]
            if chosen < 0 or overload < least:
                chosen, least = job, overload
            found += 1
            job = draw(random, len(jobs.home))
    return chosen, looks


def visit(jobs: Jobs, machines: Machines, scratch: Scratch) -> int:
    """Make the best chain from the next overloaded machine, or else raise its penalty."""
    registers, penalty, usual = scratch.registers, machines.penalty, machines.usual_penalty
    v = dequeue(machines, registers)
    if machines.overload[v] <= 0:
        return 1
    length, work = find_chain(jobs, machines, scratch, v)
    for link in range(length):
        move(jobs, machines, scratch, scratch.best[2 * link], scratch.best[2 * link + 1])
    if length == 0:
        # Without a cap, the penalty of a machine that nothing helps would reach infinity.
        penalty[v] = min(penalty[v] * 1.15, usual[v] * 1e6)
        registers[RAISES] += 1
        if registers[RAISES] > len(penalty):  # Let all penalties fade towards the usual ones.
            registers[RAISES] = 0
            for x in range(len(penalty)):
                penalty[x] = usual[x] * (penalty[x] / usual[x]) ** 0.9
    enqueue_if_overloaded(machines, registers, v)
    return work


def find_chain(jobs: Jobs, machines: Machines, scratch: Scratch, v: int) -> tuple[int, int]:
    """Search depth first for the chain from v that gains most. Return its length and the work.

    While a link's move is being tried, it shows in `overload` and `head`, but not in `held`.
    """
    weight, home, head = jobs.weight, jobs.home, jobs.head
    overload, penalty = machines.overload, machines.penalty
    at, stop, gained = scratch.at, scratch.stop, scratch.gained
    surcharge, deep_work = scratch.registers[SURCHARGE], scratch.registers[DEEP_WORK]
    best_gain, length, link, here = 1e-9, 0, 0, v
    work = list_moves(jobs, machines, scratch, v, 0)
    while link > 0 or at[0] + 1 < stop[0]:
        if at[link] + 1 == stop[link]:
            link -= 1
            job, to, here = scratch.job[at[link]], scratch.to[at[link]], scratch.source[link]
            overload[here] += weight[job]
            overload[to] -= weight[job]
            head[job] = here
            continue
        at[link] += 1
        job, to = scratch.job[at[link]], scratch.to[at[link]]
        w = weight[job]
        gain = gained[link] + int(to == home[job]) - int(here == home[job])
        gain += penalty[here] * relief(overload[here], w, surcharge)
        harm = penalty[to] * relief(overload[to] + w, w, surcharge)
        if gain - harm > best_gain:
            best_gain, length = gain - harm, link + 1
            for each in range(length):
                scratch.best[2 * each] = scratch.job[at[each]]
                scratch.best[2 * each + 1] = scratch.to[at[each]]
        # A further link must undo the harm, or else go on relieving. The second may save a move.
        goes_on, hope = to, gain + int(link == 0 and home[job] >= 0)
        if harm == 0:
            if link == 0 or overload[here] <= w:
                continue
            goes_on, hope = here, gain + penalty[here] * (overload[here] - w + surcharge)
        if hope > best_gain and (link == 0 or (link + 1 < LONGEST and work < deep_work)):
            overload[here] -= w
            overload[to] += w
            head[job], here = to, goes_on
            link += 1
            gained[link] = gain - harm
            work += list_moves(jobs, machines, scratch, here, link)
    return length, work


def relief(overload: int, weight: int, surcharge: int) -> int:
    """Tell what it saves, for each unit of penalty, to take a weight off a machine."""
    if overload <= 0:
        return 0
    return weight if weight < overload else overload + surcharge


def list_moves(jobs: Jobs, machines: Machines, scratch: Scratch, v: int, link: int) -> int:
    """List moves away from v for a link to try, from a random job on. Return the work."""
    size, window = machines.size[v], int(scratch.registers[WINDOW])
    start = link * window
    stop, offset = start, draw(scratch.random, 2**31 - 1)
    index = offset % max(size, 1)
    for _ in range(size):
        index = index + 1 if index + 1 < size else 0
        job = machines.held[machines.first[v] + index]
        low, high = jobs.first[job], jobs.first[job + 1]
        if high - low > 12:  # Of a long list of machines, only a dozen are tried at a time.
            low += offset % (high - low - 11)
            high = low + 12
        if stop + high - low > start + window:
            break
        if jobs.head[job] == v and job != scratch.registers[KEPT]:
            for choice in range(low, high):
                if jobs.choice[choice] != v:
                    scratch.job[stop], scratch.to[stop] = job, jobs.choice[choice]
                    stop += 1
    scratch.source[link], scratch.at[link], scratch.stop[link] = v, start - 1, stop
    return stop - start + 4


def move(jobs: Jobs, machines: Machines, scratch: Scratch, job: int, to: int) -> None:
    """Move a job, and note it in the journal and the queue."""
    registers = scratch.registers
    scratch.journal[2 * registers[LOGGED]] = job
    scratch.journal[2 * registers[LOGGED] + 1] = jobs.head[job]
    registers[LOGGED] += 1
    place(jobs, machines, registers, job, to)
    enqueue_if_overloaded(machines, registers, to)


def place(jobs: Jobs, machines: Machines, registers: IntBuffer, job: int, to: int) -> None:
    first, size, held, v = machines.first, machines.size, machines.held, jobs.head[job]
    size[v] -= 1
    last = held[first[v] + size[v]]
    held[jobs.slot[job]], jobs.slot[last] = last, jobs.slot[job]
    held[first[to] + size[to]], jobs.slot[job] = job, first[to] + size[to]
    size[to] += 1
    jobs.head[job] = to
    machines.overload[v] -= jobs.weight[job]
    machines.overload[to] += jobs.weight[job]
    registers[MOVES] += int(v == jobs.home[job]) - int(to == jobs.home[job])


def enqueue_if_overloaded(machines: Machines, registers: IntBuffer, v: int) -> None:
    if machines.overload[v] > 0 and not machines.is_queued[v]:
        end = (registers[QUEUE_START] + registers[QUEUE_LENGTH]) % len(machines.queue)
        machines.queue[end], machines.is_queued[v] = v, 1
        registers[QUEUE_LENGTH] += 1


def dequeue(machines: Machines, registers: IntBuffer) -> int:
    v: int = machines.queue[registers[QUEUE_START]]
    machines.is_queued[v] = 0
    registers[QUEUE_START] = (registers[QUEUE_START] + 1) % len(machines.queue)
    registers[QUEUE_LENGTH] -= 1
    return v
