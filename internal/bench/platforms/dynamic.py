"""The four tests of McColl et al. (2014) on NetworkX and SQLite, in the styles that they prescribe.

dynamic.py networkx|sqlite EDGES VERTICES update STREAM
dynamic.py networkx|sqlite EDGES VERTICES bfs|pr|wcc SETTING OUTPUT TRIALS

The graph is undirected, on the vertices from 0. SETTING is the source, or the iterations.
"""

import gc
import itertools
import sqlite3
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import TypeVar

Edge = tuple[int, int]
# An update without a weight is a deletion.
Update = tuple[int, int, float | None]
Values = Mapping[int, float]
T = TypeVar("T")

DAMPING = 0.85
UNREACHED = 2**63 - 1


class NetworkX:
    def __init__(self, vertices: int, edges: Iterable[Edge]) -> None:
        import networkx  # type: ignore

        self.library = networkx
        self.graph = networkx.Graph()
        self.graph.add_nodes_from(range(vertices))
        self.graph.add_edges_from(edges)

    def edges(self) -> int:
        return int(self.graph.number_of_edges())

    def update(self, updates: list[Update]) -> None:
        add, has, remove = self.graph.add_edge, self.graph.has_edge, self.graph.remove_edge
        for u, v, weight in updates:
            if weight is not None:
                add(u, v, weight=weight)
            elif has(u, v):
                remove(u, v)

    def bfs(self, source: int) -> Values:
        return dict(self.library.single_source_shortest_path_length(self.graph, source))

    def pr(self, iterations: int) -> Values:
        rows = [row for _, row in self.graph.adjacency()]
        ranks = [1 / len(rows)] * len(rows)
        for _ in range(iterations):
            sunk = sum(rank for rank, row in zip(ranks, rows) if not row)
            base = (1 - DAMPING + DAMPING * sunk) / len(rows)
            share = [rank / (len(row) or 1) for rank, row in zip(ranks, rows)].__getitem__
            ranks = [base + DAMPING * sum(map(share, row)) for row in rows]
        return dict(enumerate(ranks))

    def wcc(self, _: int) -> Values:
        labels = list(range(len(self.graph)))
        hooked = True
        while hooked:
            hooked = False
            for u, row in self.graph.adjacency():
                own, least = labels[u], min(map(labels.__getitem__, row), default=UNREACHED)
                if least < own:
                    labels[own], hooked = min(labels[own], least), True
            for v, label in enumerate(labels):  # a parent is lower, and so flat already
                labels[v] = labels[label]
        return dict(enumerate(labels))


class SQLite:
    """Each edge is a row for each of its ends."""

    def __init__(self, vertices: int, edges: Iterable[Edge]) -> None:
        self.vertices = vertices
        self.db = sqlite3.connect(":memory:")
        self.db.executescript(
            """PRAGMA journal_mode = OFF;
            PRAGMA temp_store = MEMORY;
            CREATE TABLE vertex (id INTEGER PRIMARY KEY);
            CREATE TABLE listed (u INTEGER, v INTEGER);
            CREATE TABLE edge (u INTEGER, v INTEGER, weight REAL, PRIMARY KEY (u, v)) WITHOUT ROWID"""
        )
        self.db.executemany("INSERT INTO vertex VALUES (?)", zip(range(vertices)))
        self.db.executemany("INSERT INTO listed VALUES (?, ?)", edges)
        self.db.executescript(
            """INSERT INTO edge SELECT u, v, 1 FROM listed UNION SELECT v, u, 1 FROM listed ORDER BY 1, 2;
            DROP TABLE listed"""
        )

    def edges(self) -> int:
        return int(self.db.execute("SELECT count(*) / 2 FROM edge").fetchone()[0])

    def table(self, name: str, select: str, *arguments: float) -> None:
        """Makes a table of a value for each vertex, in place of any of that name."""
        self.db.execute("CREATE TABLE next (id INTEGER PRIMARY KEY, value)")
        self.db.execute(f"INSERT INTO next {select}", arguments)
        self.db.execute(f"DROP TABLE IF EXISTS {name}")
        self.db.execute(f"ALTER TABLE next RENAME TO {name}")

    def values(self, name: str) -> Values:
        return dict(self.db.execute(f"SELECT id, value FROM {name}"))

    def update(self, updates: list[Update]) -> None:
        for deletes, run in itertools.groupby(updates, lambda update: update[2] is None):
            if deletes:
                ends = (arc for u, v, _ in run for arc in ((u, v), (v, u)))
                self.db.executemany("DELETE FROM edge WHERE u = ? AND v = ?", ends)
            else:
                self.db.executemany("REPLACE INTO edge VALUES (?1, ?2, ?3), (?2, ?1, ?3)", run)
        self.db.commit()

    def bfs(self, source: int) -> Values:
        self.table("hops", "SELECT ?, 0", source)
        self.db.execute("CREATE INDEX level ON hops (value)")
        step = "INSERT OR IGNORE INTO hops SELECT v, value + 1 FROM hops JOIN edge ON u = id WHERE value = ?"
        depth = 0
        while self.db.execute(step, (depth,)).rowcount > 0:
            depth += 1
        return self.values("hops")

    def pr(self, iterations: int) -> Values:
        self.table("degree", "SELECT id, (SELECT count(*) FROM edge WHERE u = id) FROM vertex")
        self.table("rank", "SELECT id, ? FROM vertex", 1 / self.vertices)
        both = "FROM rank AS r JOIN degree AS d USING (id)"
        for _ in range(iterations):
            sunk = self.db.execute(f"SELECT total(r.value) {both} WHERE d.value = 0").fetchone()[0]
            self.table("share", f"SELECT id, r.value / d.value {both} WHERE d.value > 0")
            self.table(
                "rank",
                """SELECT vertex.id, ? + ? * (SELECT total(value) FROM edge JOIN share ON share.id = v
                    WHERE u = vertex.id) FROM vertex""",
                (1 - DAMPING + DAMPING * sunk) / self.vertices,
                DAMPING,
            )
        return self.values("rank")

    def wcc(self, _: int) -> Values:
        self.table("label", "SELECT id, id FROM vertex")
        hook = "UPDATE label SET value = hook.value FROM hook WHERE hook.id = label.id"
        jump = """UPDATE label SET value = parent.value FROM label AS parent
            WHERE parent.id = label.value AND parent.value < label.value"""
        while True:
            self.table(
                "hook",
                """SELECT a.value, min(b.value) FROM edge CROSS JOIN label AS a ON a.id = u
                    CROSS JOIN label AS b ON b.id = v WHERE b.value < a.value GROUP BY 1""",
            )
            if self.db.execute(hook).rowcount == 0:
                return self.values("label")
            while self.db.execute(jump).rowcount > 0:
                pass


def lines_of(path: str) -> Iterator[list[str]]:
    with open(path, encoding="utf-8") as file:
        yield from map(str.split, file)


def timed(words: str, work: Callable[[], T]) -> T:
    start = time.perf_counter()
    result = work()
    print(words, time.perf_counter() - start, "s")
    return result


def load(platform: str, vertices: int, edges: Iterable[Edge]) -> NetworkX | SQLite:
    return NetworkX(vertices, edges) if platform == "networkx" else SQLite(vertices, edges)


def main(platform: str, path: str, vertices: str, test: str, *rest: str) -> None:
    if test == "--directed":
        sys.exit("these tests are for undirected graphs")
    gc.disable()  # nothing here is garbage, and looking for it would take most of NetworkX's time
    edges = ((int(u), int(v)) for u, v in lines_of(path) if u != v)
    graph = timed("loaded in", lambda: load(platform, int(vertices), edges))
    if test == "update":
        updates = [(int(u), int(v), float(w[0]) if w else None) for _, u, v, *w in lines_of(rest[0]) if u != v]
        timed("took", lambda: graph.update(updates))
        print(graph.edges(), "edges")
        return
    setting, output, trials = rest
    for _ in range(int(trials)):
        values = timed("took", lambda: {"bfs": graph.bfs, "pr": graph.pr, "wcc": graph.wcc}[test](int(setting)))
    with open(output, "w", encoding="utf-8") as file:
        file.writelines(f"{v} {values.get(v, UNREACHED)}\n" for v in range(int(vertices)))


if __name__ == "__main__":
    main(*sys.argv[1:])
