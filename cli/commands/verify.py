"""`cavalete verify`"""

from pathlib import Path

import click

from cavalete.cli.common import EXIT_NOT_SOUND, home_option, jobs_option


@click.command("verify")
@click.argument("references", nargs=-1, metavar="[RELEASE|BUNDLE]...")
@click.option("--year", type=int, metavar="YEAR", help="The current release of this year.")
@jobs_option
@home_option
def command(references: tuple[str, ...], year: int | None, jobs: int | None, home_path: Path) -> None:
    """Recompute releases from their inputs and settings, and compare the hashes.

    Give years, ids from `cavalete releases`, or files that `cavalete bundle` wrote, which need no home.
    With none, every current release is verified. Exits with 1 if any does not match.
    """
    from tempfile import TemporaryDirectory

    from cavalete.cli.terminal import Terminal
    from cavalete.errors import InputError
    from cavalete.pipelines.recipe import inputs_of
    from cavalete.pipelines.verification import verify
    from cavalete.pipelines.workers import default_jobs
    from cavalete.store import releases
    from cavalete.store.bundles import open_bundle
    from cavalete.store.home import Home

    with TemporaryDirectory(prefix="cavalete-verify-", ignore_cleanup_errors=True) as scratch:
        chosen = []
        for number, reference in enumerate([*references, *([str(year)] if year else [])]):
            if Path(reference).is_file() or reference.lower().endswith(".zip"):
                home = Home.create(Path(scratch, f"bundle-{number}"))
                chosen.append((home, open_bundle(Path(reference), home, inputs_of)))
            else:
                home = Home.open(home_path)
                chosen.append((home, releases.find(home, reference)))
        if not chosen:
            home = Home.open(home_path)
            chosen = [(home, release) for release in releases.current(home).values()]
        if not chosen:
            raise InputError("nothing is published yet", remedy="Add files with `cavalete run FILES`.")
        with Terminal() as terminal:
            verdicts = list(verify(chosen, Path(scratch, "work"), jobs or default_jobs(), terminal))

    for verdict in verdicts:
        outcome = (
            "DOES NOT VERIFY" if verdict.problems else f"verified: {verdict.matched} files are identical"
        )
        click.echo(f"{verdict.release} {outcome}")
        for problem in verdict.problems:
            click.echo(f"  {problem}")
        if verdict.changes:
            click.echo("  It was made with other versions, so only its tables were compared:")
            click.echo("\n".join(f"    {change}" for change in verdict.changes))
    if any(verdict.problems for verdict in verdicts):
        raise click.exceptions.Exit(EXIT_NOT_SOUND)
