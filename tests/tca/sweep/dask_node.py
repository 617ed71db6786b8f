"""A Dask scheduler, or a worker of the scheduler at a given address, on loopback and with no
HTTP port. It prints its address once it runs, and ends when its standard input closes."""

import asyncio
import sys

from distributed import Scheduler, Worker


class WithoutHttp:
    def start_http_server(self, *arguments, **keys):
        """Dask opens this port even with the dashboard switched off."""


class PlainScheduler(WithoutHttp, Scheduler):
    pass


class PlainWorker(WithoutHttp, Worker):
    pass


async def serve(address=None):
    local = {"host": "127.0.0.1", "port": 0, "dashboard": False}
    node = PlainWorker(address, nthreads=1, **local) if address else PlainScheduler(**local)
    async with node:
        print(node.address, flush=True)
        await asyncio.to_thread(sys.stdin.read)


if __name__ == "__main__":
    asyncio.run(serve(*sys.argv[1:]))
