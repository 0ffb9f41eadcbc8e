"""`cavalete verify`"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING

import click

from cavalete.cli.common import EXIT_NOT_SOUND, home_option, jobs_option
from cavalete.cli.numbers import YEAR
from cavalete.documents.text import Text, joined, printable, shown

if TYPE_CHECKING:
    from cavalete.publish.audit.release import Findings


@click.command("verify")
@click.argument("references", nargs=-1, metavar="[RELEASE|BUNDLE]...")
@click.option("--year", type=YEAR, metavar="YEAR", help="The current release of this year.")
@jobs_option
@home_option
def command(references: tuple[str, ...], year: int | None, jobs: int | None, home_path: Path) -> None:
    """Recompute releases from their inputs and settings, and compare the hashes.

    Give years, ids from `cavalete releases`, or files that `cavalete bundle` wrote, which need no home.
    With none, every current release is verified. Exits with 1 if any does not match.
    """
    from cavalete.cli.terminal import Terminal
    from cavalete.pipelines.recipe import inputs_of
    from cavalete.pipelines.verification import Claim, verify
    from cavalete.pipelines.workers import default_jobs
    from cavalete.store import releases
    from cavalete.store.bundles import open_bundle
    from cavalete.store.home import Home
    from cavalete.store.reading import nothing_published

    with TemporaryDirectory(prefix="cavalete-verify-", ignore_cleanup_errors=True) as scratch:
        claims = []
        for number, reference in enumerate([*references, *([str(year)] if year else [])]):
            if Path(reference).is_file() or reference.lower().endswith(".zip"):
                home = Home.create(Path(scratch, f"bundle-{number}"))
                claims.append(Claim(home, *open_bundle(Path(reference), home, inputs_of)))
            else:
                home = Home.open(home_path)
                claims.append(Claim(home, releases.find(home, reference)))
        if not claims:
            home = Home.open(home_path)
            claims = [Claim(home, release) for release in releases.current(home).values()]
        if not claims:
            raise nothing_published()
        with Terminal() as terminal:
            found = list(verify(claims, Path(scratch, "work"), jobs or default_jobs(), terminal))

    for claim, findings in zip(claims, found, strict=True):
        click.echo(f"{claim.release} {shown(_outcome(findings))}")
        for depth, line in _details(findings):
            click.echo("  " * depth + printable(shown(line)))  # a bundle chose some of these words
    if not all(findings.verified for findings in found):
        raise click.exceptions.Exit(EXIT_NOT_SOUND)


def _outcome(findings: Findings) -> Text:
    counts = {"identical": len(findings.identical), "same": len(findings.same_values)}
    if findings.problems:
        return Text("DOES NOT VERIFY")
    if findings.corrected:
        return Text("DOES NOT VERIFY with this version, which has corrected some results")
    if findings.same_values:
        return Text("verified: {identical} files are identical, and {same} more hold the same values").format(
            **counts
        )
    return Text("verified: {identical} files are identical").format(**counts)


def _details(findings: Findings) -> Iterator[tuple[int, Text]]:
    """Each line, with its indentation."""
    yield from ((1, problem) for problem in findings.problems)
    yield from _listed(Text("These differ in results that were corrected since:"), findings.corrected)
    yield from _listed(Text("The corrections:"), findings.reasons)
    if findings.corrected and findings.earlier:
        advice = Text(
            "A correction and an alteration look alike from here. To reproduce these tables, verify with "
            "Cavalete {version} (commit {commit}), which the release says that it was made with."
        )
        yield 1, advice.format(version=findings.earlier.number, commit=findings.earlier.commit)
    yield from _listed(Text("Not compared:"), findings.not_compared)
    added = [
        joined(table, f" ({', '.join(parts)})" * bool(parts), by="")
        for table, parts in findings.added_since.items()
    ]
    yield from _listed(Text("Tables, columns and rows that its version did not have:"), added)
    yield from _listed(Text("It says that it was made with other versions:"), findings.other_versions)


def _listed(heading: Text, items: Sequence[Text]) -> Iterator[tuple[int, Text]]:
    if items:
        yield 1, heading
        yield from ((2, item) for item in items)
