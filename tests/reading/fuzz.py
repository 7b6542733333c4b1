"""Fuzz the parsers with atheris, outside CI. Whatever the bytes: an instance, or an InputError.

    pip install atheris
    python -m tests.reading.fuzz CORPUS_FOLDER -max_total_time=600 -max_len=1000 -timeout=10

An input's first two bytes choose its role and its options. Each other exception is saved once, as
`finding-N` beside the folder, and the run goes on.
"""

import io
import pickle
import pkgutil
import sys
import traceback
from contextlib import suppress
from importlib import import_module
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["gbp2w"]):
    import gbp2w
    from gbp2w.model.instance import job_ids
    from gbp2w.reading.options import FORMATS

    for module in pkgutil.walk_packages(gbp2w.__path__, "gbp2w."):
        if module.name.startswith(("gbp2w.reading", "gbp2w.assignment")):
            import_module(module.name)

from tests.reading.samples import SAMPLES

JOBS = b"job,size,host1,host2\nj1,1 GB,a,b\nj2,2 GB,b,\n"
INSTANCE = gbp2w.read(io.BytesIO(JOBS))
OPTIONS = [
    *[{}] * 20,
    *({"format": name} for name in FORMATS if name not in ("xlsx", "parquet")),
    *({"header": True}, {"header": False}, {"unweighted": True}, {"merge_directions": True}),
    *({"columns": "1,2,3"}, {"weight": "size"}, {"name": "label"}, {"load": "2"}),
    *({"weight_map": "small=2,=1"}, {"decimal": ","}, {"comments": False}),
    *({"machines": "2"}, {"id": "1", "machines": "2,3"}, {"id": "1", "current": "2"}),
    *({"machines": "2", "split": "space"}, {"id": "1", "machines": "2", "current": "3=1"}),
]
AS_LOADS, AS_SOLUTION, AS_START = 1, 2, 3


def read(data):
    role, options, file = data[0] % 8, OPTIONS[data[1] % len(OPTIONS)], io.BytesIO(data[2:])
    with suppress(gbp2w.InputError):
        if role == AS_LOADS:
            gbp2w.read(io.BytesIO(JOBS), loads=file)
        elif role == AS_SOLUTION:
            gbp2w.verify(INSTANCE, file)
        elif role == AS_START:
            gbp2w.solve(INSTANCE, start=file)
        else:
            instance = pickle.loads(pickle.dumps(gbp2w.read(file, **options)))
            assert all(weight >= 0 for _, weight in instance.jobs())
            assert (ids := job_ids(instance)) is None or len(ids) == len(instance)


def main():
    corpus, seen = Path(sys.argv[1]), set()
    corpus.mkdir(exist_ok=True)
    for name, text in SAMPLES.items():
        (corpus / name).write_bytes(b"\0\0" + text.encode())
    (corpus / "loads").write_bytes(bytes([AS_LOADS, 0]) + b"host,load\na,5 MB\n")
    (corpus / "solution").write_bytes(bytes([AS_SOLUTION, 0]) + JOBS.replace(b"host2", b"head"))

    def run(data):
        try:
            read(data.ljust(2))
        except Exception as error:
            frame = traceback.extract_tb(error.__traceback__)[-1]
            if (place := (frame.filename, frame.lineno)) not in seen:
                seen.add(place)
                (corpus.parent / f"finding-{len(seen)}").write_bytes(data)
                print(f"finding {len(seen)}: {error!r} at {place} on {data!r}", flush=True)

    atheris.Setup(sys.argv, run)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
