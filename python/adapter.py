"""Serves a user's auction file to deviations: python adapter.py FILE

A message is two lengths, a JSON text and some bytes. Arrays cross in the bytes, as doubles.
"""
import contextlib
import ctypes
import importlib.util
import inspect
import json
import os
import select
import struct
import sys
import tempfile
import traceback

LENGTHS = struct.Struct("<II")
# Each worker has a process of its own, and threads would only compete with the other workers.
THREADS = ["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"]


class Mistake(Exception):
    """A wrong result, which has no traceback in the user's file."""


class Auction:
    def __init__(self, path):
        self.path = os.path.abspath(path)
        self.module = None
        self.function = None
        self.direct = None

    def describe(self, request, _):
        self.load()
        facts = {"form": self.form, "place": self.place()}
        facts.update({key: getattr(self.module, key) for key in ("claims", "cost", "ratio") if hasattr(self.module, key)})
        if isinstance(self.module.__doc__, str):
            facts["description"] = " ".join(inspect.cleandoc(self.module.__doc__).split("\n\n")[0].split())
        if self.function:
            try:
                signature = inspect.signature(self.function)
                signature.bind(*[None] * (1 if self.form == "clear" else 2), **request["options"])
            except TypeError as error:
                facts["unfit"] = str(error)
            except ValueError:
                pass  # It has no signature to check.
        return facts, []

    def ping(self, request, _):
        return {}, []

    def pipes(self, request, _):
        """Makes named pipes, on which a worker can send its batches directly. It removes their names."""
        self.load()
        self.close_pipes()
        if not hasattr(os, "mkfifo"):
            return {}, []
        try:
            folder = tempfile.mkdtemp(prefix="deviations-")
            self.direct = [named_pipe(folder, "requests", "rb"), named_pipe(folder, "replies", "wb")]
        except OSError:
            return {}, []
        return {"folder": folder}, []

    def close_pipes(self):
        for pipe in self.direct or []:
            pipe.close()
        self.direct = None

    def load(self):
        if self.module:
            return
        name = os.path.splitext(os.path.basename(self.path))[0]
        spec = importlib.util.spec_from_file_location(name, self.path)
        module = importlib.util.module_from_spec(spec)
        sys.modules.setdefault(name, module)
        spec.loader.exec_module(module)
        self.module = module
        self.form = next((form for form in ("clear", "run") if callable(getattr(module, form, None))), None)
        self.function = self.form and getattr(module, self.form)

    def place(self, line=None):
        if line is None:
            code = getattr(inspect.unwrap(self.function), "__code__", None) if self.function else None
            line = code.co_firstlineno if code and code.co_filename == self.path else None
        return os.path.basename(self.path) + (f":{line}" if line else "")

    def clear(self, request, body):
        self.load()
        import numpy

        runs, agents, _ = shape = tuple(request["shape"])
        result = self.function(numpy.frombuffer(body, "<f8").reshape(shape), **request["options"])
        if not isinstance(result, (tuple, list)) or len(result) != 2:
            raise Mistake(f"`clear` must return an allocation and payments, and gave a {type(result).__name__}")
        wanted = {"allocation": (shape, "run, agent, item"), "payments": ((runs, agents), "run, agent")}
        arrays = []
        for given, (name, (size, axes)) in zip(result, wanted.items()):
            # A tensor that tracks gradients, or is on another device, does not convert by itself.
            given = given.detach().cpu().double() if hasattr(given, "detach") else given
            try:
                array = numpy.asarray(given, "<f8")
            except (TypeError, ValueError) as error:
                raise Mistake(f"`clear` gave {name} of something other than numbers: {error}") from None
            if array.shape != size:
                raise Mistake(f"`clear` gave {name} of shape {array.shape}, and [{axes}] is {size}")
            arrays.append(numpy.ascontiguousarray(array).data.cast("B"))
        return {}, arrays

    def run(self, request, _):
        self.load()
        market, options = json.dumps(request["market"]), json.dumps(request["options"])
        outcomes = []
        for run in request["runs"]:
            # Copies, so that no run can change what the next is given.
            seed = {"seed": run["seed"]} if "seed" in run else {}
            outcomes.append(self.function(run["reports"], {**json.loads(market), **seed}, **json.loads(options)))
        return outcomes, []

    def answer(self, request, body):
        try:
            reply, arrays = getattr(self, request.get("call", "run"))(request, body)
            return encode(reply), arrays
        except Mistake as mistake:
            return encode({"failure": f"{mistake} ({self.place()})"}), []
        except (Exception, SystemExit) as error:
            frames = traceback.extract_tb(error.__traceback__)
            lines = [frame.lineno for frame in frames if frame.filename == self.path]
            if isinstance(error, SyntaxError) and error.filename == self.path:
                lines.append(error.lineno)
            own = [frame for frame in frames if frame.filename != __file__ and not frame.filename.startswith("<frozen")]
            cause = getattr(error, "msg", None) or str(error)
            failure = f"{type(error).__name__}: {cause} ({self.place(lines[-1] if lines else None)})"
            return encode({"failure": failure, "traceback": "".join(traceback.format_list(own[-6:]))}), []


def named_pipe(folder, name, mode):
    import fcntl

    path = os.path.join(folder, name)
    os.mkfifo(path)
    # Opened for both, so as not to wait for the other end.
    pipe = os.fdopen(os.open(path, os.O_RDWR), mode)
    with contextlib.suppress(AttributeError, OSError):
        fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, 2**20)
    return pipe


def serve(auction, requests, replies):
    """Answers one message. False if there are no more."""
    lengths = requests.read(LENGTHS.size)
    if not lengths:
        return False
    text_length, body_length = LENGTHS.unpack(lengths)
    request, body = json.loads(requests.read(text_length)), bytearray(body_length)
    requests.readinto(body)
    text, arrays = auction.answer(request, body)
    text += b" " * (-len(text) % 8)
    replies.write(b"".join([LENGTHS.pack(len(text), sum(map(len, arrays))), text, *arrays]))
    replies.flush()
    return True


def encode(reply):
    try:
        return json.dumps(reply, allow_nan=False, default=plain).encode()
    except ValueError:
        raise Mistake("it gave a NaN or an infinity") from None


def plain(value):
    if hasattr(value, "tolist"):
        return value.tolist()
    raise Mistake(f"it gave a {type(value).__name__}, which JSON does not have")


def keep_freed_memory():
    """glibc would hand each large array back to the system, and getting it again costs more than the arithmetic."""
    trim_threshold, mmap_threshold = -1, -3
    try:
        mallopt = ctypes.CDLL("libc.so.6").mallopt
    except (OSError, AttributeError):
        return
    mallopt(trim_threshold, 2**28)
    mallopt(mmap_threshold, 2**25)


def main():
    # The real streams are kept for messages, so that a `print` or an `input` in the user's code does no harm.
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    for name in THREADS:
        os.environ.setdefault(name, "1")
    keep_freed_memory()
    auction = Auction(sys.argv[1])
    sys.argv = [auction.path]
    sys.path[0] = os.path.dirname(auction.path)
    sys.dont_write_bytecode = True
    if hasattr(os, "register_at_fork"):
        # A child that held the pipes would hide this process's end from the worker.
        os.register_at_fork(after_in_child=auction.close_pipes)
    while True:
        direct = auction.direct and requests not in select.select([requests, auction.direct[0]], [], [])[0]
        if not serve(auction, *(auction.direct if direct else (requests, replies))):
            break


main()
