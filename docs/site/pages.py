"""Writes the pages from which Sphinx builds the site: pages.py DOXYGEN_XML_FOLDER PAGES_FOLDER.

The pages are the README, the manual, the source files that those link to, and a page for each
public C++ name. It fails if a linked file is missing, or if a public name has no comment.
"""

import os
import re
import shutil
import sys
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

ROOT = Path(__file__).resolve().parents[2]
MANUAL = ROOT / "docs"
NAMESPACES = ["padi", "padi::experiment", "padi::seabass", "padi::testing"]
KINDS = {
    "class": "Classes and structs",
    "struct": "Classes and structs",
    "concept": "Concepts",
    "enum": "Enumerations",
    "typedef": "Aliases",
    "function": "Functions",
    "variable": "Constants",
}
LANGUAGES = {".cpp": "cpp", ".hpp": "cpp", ".py": "python", ".R": "r", ".toml": "toml"}
# Code comes first, so that a lambda in it is not taken for a link.
CODE_OR_LINK = re.compile(r"^ *```.*?^ *```|`[^`]*`|\]\((?P<path>[^)#:\s]+)(?=[)#])", re.M | re.S)


def write(page: Path, text: str) -> None:
    page.parent.mkdir(parents=True, exist_ok=True)
    page.write_text(text, encoding="utf-8")


def toctree(entries: list[str], caption: str = "") -> str:
    options = [":hidden:", f":caption: {caption}"] if caption else [":hidden:"]
    return "\n".join(["\n```{toctree}", *options, "", *entries, "```\n"])


def contents() -> str:
    """The site's table of contents: the parts of docs/README.md, and then the reference."""
    text = toctree(["docs/README"])
    for part in re.split(r"^## ", (MANUAL / "README.md").read_text("utf-8"), flags=re.M)[1:]:
        rows = re.findall(r"^\| \[([^]]+)\]\(([\w/-]+)\.md\) \|", part, flags=re.M)
        entries = [f"{title.replace('`', '')} <docs/{page}>" for title, page in rows]
        if entries:
            text += toctree(entries, part.splitlines()[0])
    namespaces = [f"{name} <{page_of(name)}/index>" for name in NAMESPACES]
    return text + toctree(namespaces, "C++ reference")


def write_source(source: Path, pages: Path) -> Path:
    """Writes a page that shows a file, or all the files in a folder, and returns its path."""
    name = source.relative_to(ROOT)
    page = pages / "source" / f"{name}.md"
    text = f"---\norphan: true\nnosearch: true\n---\n# `{name}`\n"
    for file in sorted(source.rglob("*")) if source.is_dir() else [source]:
        if not file.is_file() or "__pycache__" in file.parts:
            continue
        if file != source:
            text += f"\n## `{file.relative_to(source)}`\n"
        code = file.read_text("utf-8", errors="replace")
        text += f"\n`````{LANGUAGES.get(file.suffix, 'text')}\n{code}\n`````\n"
    write(page, text)
    return page


def write_manual(pages: Path) -> list[str]:
    """Copies the README and the manual with links that work in the site. Returns the faults."""
    places = {file: pages / file.relative_to(ROOT) for file in sorted(MANUAL.rglob("*.md"))}
    places[ROOT / "README.md"] = pages / "index.md"
    shutil.copytree(MANUAL / "images", pages / "docs/images")
    faults = []

    def relink(match: re.Match[str], file: Path) -> str:
        if not match["path"]:
            return match[0]
        target = (file.parent / match["path"]).resolve()
        if not target.exists() or not target.is_relative_to(ROOT):
            faults.append(f"{file.relative_to(ROOT)}: the link to {match['path']} is broken")
            return match[0]
        if target.is_relative_to(MANUAL / "images"):
            return match[0]
        page = places.get(target) or places.get(target / "README.md") or write_source(target, pages)
        return "](" + os.path.relpath(page, places[file].parent)

    for file, page in places.items():
        text = CODE_OR_LINK.sub(lambda match: relink(match, file), file.read_text("utf-8"))
        write(page, text + contents() if file.parent == ROOT else text)
    return faults


def page_of(name: str) -> str:
    return "cpp/" + name.replace("::", "/")


def comment_of(item: Element) -> str:
    parts = item.findall("briefdescription/para") + item.findall("detaileddescription/para")
    return " ".join(" ".join("".join(part.itertext()) for part in parts).split())


def place_of(item: Element) -> tuple[str, str]:
    """An item's header and line. Doxygen gives an enumerator neither."""
    place = item.find("location")
    return ("", "") if place is None else (place.get("file", ""), place.get("line", ""))


def public_items(xml: Path) -> Iterator[tuple[str, Element]]:
    """Each public type, function, member and enumerator, with its qualified name."""
    for entry in ElementTree.parse(xml / "index.xml").findall("compound"):
        name = entry.findtext("name", "")
        if name.split("::")[0] != "padi" or {"detail", "scenarios"} & set(name.split("::")):
            continue
        for compound in ElementTree.parse(xml / f"{entry.get('refid')}.xml").iter("compounddef"):
            if compound.get("kind") not in ["namespace", *KINDS]:
                continue
            if compound.get("prot", "public") != "public":
                continue
            if compound.get("kind") != "namespace":
                yield name, compound
            for member in compound.findall("sectiondef/memberdef[@prot='public']"):
                if member.get("kind") != "friend":
                    for item in [member, *member.findall("enumvalue")]:
                        yield f"{name}::{item.findtext('name')}", item


def directive(name: str, item: Element, overloaded: bool) -> str:
    """Breathe's directive for an item. It tells overloads apart by their parameters."""
    parameters = item.findtext("argsstring", "") if overloaded else ""
    return f".. doxygen{item.get('kind')}:: {name}{parameters}\n\n"


def write_name(name: str, items: list[Element], pages: Path) -> str:
    """Writes the page of a name with all its overloads, and returns the page's file name.

    The page stays out of the sidebar, which would be several times as long and as slow to build.
    """
    scope, _, short = name.rpartition("::")
    page = f"{items[0].get('kind')}-{short}.rst"  # Fit and fit must differ on any file system
    headers = ", ".join(sorted({f"``{place_of(item)[0]}``" for item in items}))
    text = f":orphan:\n\n{short}\n{'=' * len(short)}\n\n"
    text += f"In namespace :doc:`{scope} <index>`, and defined in {headers}.\n\n"
    text += "".join(directive(name, item, len(items) > 1) for item in items)
    write(pages / page_of(scope) / page, text)
    return page


def write_namespace(namespace: str, names: dict[str, list[Element]], pages: Path) -> None:
    """Writes a page for each name in a namespace, and one that lists them."""
    text = f"# Namespace {namespace}\n"
    for heading in dict.fromkeys(KINDS.values()):
        rows = ""
        for name in sorted(names, key=str.lower):
            scope, _, short = name.rpartition("::")
            first = names[name][0]
            if scope == namespace and KINDS.get(first.get("kind", "")) == heading:
                summary = re.split(r"(?<=\.) (?=[A-Z])", comment_of(first))[0]
                rows += f"| [`{short}`]({write_name(name, names[name], pages)}) | {summary} |\n"
        if rows:
            text += f"\n## {heading}\n\n| Name | Summary |\n|---|---|\n{rows}"
    write(pages / page_of(namespace) / "index.md", text)


def write_reference(xml: Path, pages: Path) -> list[str]:
    """Writes the reference of the public interface. Returns the faults."""
    names: dict[str, list[Element]] = {}
    faults = []
    for name, item in public_items(xml):
        if item.tag != "enumvalue":
            names.setdefault(name, []).append(item)
        header, line = place_of(item)
        where = f"include/{header}:{line}: {name}" if header else name
        if not comment_of(item):
            faults.append(f"{where} is public, and has no /// comment")
        for page in re.findall(r"docs/[\w-]+\.md", comment_of(item)):
            if not (ROOT / page).exists():
                faults.append(f"{where} refers to {page}, which does not exist")
    for namespace in NAMESPACES:
        write_namespace(namespace, names, pages)
    return faults


def main() -> None:
    xml, pages = map(Path, sys.argv[1:])
    faults = write_manual(pages) + write_reference(xml, pages)
    if faults:
        sys.exit("\n".join(faults))


if __name__ == "__main__":
    main()
