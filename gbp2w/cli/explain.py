import json
import sys
from pathlib import Path
from typing import Annotated

import typer

from gbp2w.cli.common import AsJson, Source, reads_instance, warn
from gbp2w.cli.decide import status_of_decision
from gbp2w.core.rationals import to_amount
from gbp2w.formats.output.output_file import whole_file


@reads_instance
def explain(
    source: Source,
    target: Annotated[
        str | None,
        typer.Option(metavar="T", help="Tell one run at T, instead of the whole search."),
    ] = None,
    html: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Also write a page to step through offline.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Watch the algorithm work, step by step."""
    from gbp2w.explanation.narration import narrate
    from gbp2w.explanation.story import record_story
    from gbp2w.explanation.text import as_text

    aim = None if target is None else to_amount(target, "the target")
    story = record_story(source.read([html]), aim)
    warn(story.solution.warnings)
    if html:
        from gbp2w.explanation.page import as_page

        with whole_file(html) as file:
            file.write(as_page(story, Path(source.path).name))
    print(json.dumps(story.to_dict()) if as_json else as_text(narrate(story)))
    if aim is not None:
        sys.exit(status_of_decision(story.solution))
