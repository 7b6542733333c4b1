"""A command's help: its options in groups, and then examples."""

from typing import Any

from typer.core import TyperCommand

# An option that is in no group comes last, under "Other".
GROUPS = {
    "What the columns hold": "--id --machines --weight --current --where --loads",
    "The plan": "--start --gap --max-moves --exclude --spread --even-counts --even --capacities "
    "--applied --max-load",
    "The search": "--target --method --time-limit --exact --seed",
    "Output": "--output --moves --json --vertex-table --plot --html --trace",
    "Unusual files": "--format --split --ticks --transpose --records --sheet --header --comments "
    "--decimal --encoding --weight-map --unweighted --columns --load --name --merge-directions",
}
SHARDS = r"printf 'shard,size,hosts\ns1,5GB,a;b\ns2,4GB,a;b\ns3,2GB,a;c\n'"
EXAMPLES = {
    "solve": [
        "Balance a graph, and keep the answer with its proof:",
        "  gbp2w generate random --edges 1000 | gbp2w solve - -o answer.json",
        "Plan few moves for shards that each run on their first host today:",
        f"  {SHARDS} | gbp2w solve - --machines hosts --current hosts",
    ],
}


class GroupedCommand(TyperCommand):
    def format_options(self, ctx: Any, formatter: Any) -> None:
        records = {p.opts[0]: p.get_help_record(ctx) for p in self.get_params(ctx)}
        arguments = " ".join(name for name in records if not name.startswith("-"))
        sections = {
            heading: [records.pop(name, None) for name in names.split()]
            for heading, names in ({"Arguments": arguments} | GROUPS).items()
        }
        for heading, section in (sections | {"Other": list(records.values())}).items():
            if any(section):
                with formatter.section(heading):
                    formatter.write_dl(list(filter(None, section)))

    def format_epilog(self, ctx: Any, formatter: Any) -> None:
        """Write the examples without wrapping them, so that they can be pasted."""
        if lines := EXAMPLES.get(self.name or ""):
            formatter.write("\nExamples:\n" + "".join(f"  {line}\n" for line in lines))
