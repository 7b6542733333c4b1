"""What `gbp2w.explain` returns."""

from functools import cached_property
from html import escape
from typing import Any

from gbp2w.explanation.narration.narration import narrate
from gbp2w.explanation.scene import Scene
from gbp2w.explanation.story.story import Story
from gbp2w.explanation.text import as_text
from gbp2w.model.solution import Solution
from gbp2w.pickling import PickledAsPlainData

FRAME_STYLE = "width:100%;height:680px;border:1px solid #d5dae0;resize:vertical"


class Explanation(PickledAsPlainData):
    """A checked run, told. It prints as text, and shows itself in a notebook as a page.

    Attributes
    ----------
    solution : Solution
        The answer that the run ends with.

    Examples
    --------
    >>> import gbp2w
    >>> explanation = gbp2w.explain([("a", "b", 5), ("a", "b", 2)])
    >>> explanation.solution.lower_bound
    5
    >>> print(explanation)
    The instance
    ------------
    2 vertices (machines) and 2 edges (jobs) of weights r = 2 and s = 5. ...
    """

    def __init__(self, story: Story) -> None:
        self._story = story
        self.solution: Solution = story.solution

    @cached_property
    def _scenes(self) -> list[Scene]:
        return narrate(self._story)

    def __repr__(self) -> str:
        return as_text(self._scenes)

    def to_html(self, name: str = "this instance") -> str:
        """Return the page that `gbp2w explain --html` writes.

        Parameters
        ----------
        name : str, optional
            What the page's heading calls the instance.

        Returns
        -------
        str
            A whole document that works offline. Save it as UTF-8.

        Examples
        --------
        >>> import gbp2w
        >>> gbp2w.explain([("a", "b", 5)]).to_html()[:15]
        '<!DOCTYPE html>'
        """
        from gbp2w.explanation.page import as_page

        return as_page(self._story, self._scenes, name)

    def to_dict(self) -> dict[str, Any]:
        """Return the document that `gbp2w explain --json` prints; see docs/usage.md.

        Returns
        -------
        dict
            Ready for `json.dump`.

        Examples
        --------
        >>> import gbp2w
        >>> gbp2w.explain([("a", "b", 5)], 4).to_dict()["probes"]
        [{'target': 4, 'step': '2', 'result': 'FAIL'}]
        """
        return self._story.to_dict()

    def _repr_html_(self) -> str:
        """Show the page in a frame, which keeps its styles, ids and keys from the notebook's."""
        return (
            f'<iframe title="GB2W, step by step" sandbox="allow-scripts" style="{FRAME_STYLE}" '
            f'srcdoc="{escape(self.to_html())}"></iframe>'
        )
