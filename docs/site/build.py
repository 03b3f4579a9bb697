"""Build the site: gather the pages, run the studies, write the reference, and call Sphinx."""

import re
import shutil
import sys
from pathlib import Path

import nbformat
import reference
import studies
from sphinx.cmd.build import build_main

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
SOURCE, SITE = ROOT / "build/pages", ROOT / "build/site"

CONTENTS = {
    "Start here": ["docs/own-graphs", "docs/which-test"],
    "Studies": [f"docs/studies/{name}" for name in ("citations", "circle", "years", "groups")],
    "How to": ["docs/files", "docs/orders", "config/README", "docs/cluster", "docs/contributing"],
    "Method": [
        "docs/method",
        "docs/regression",
        "docs/calibration",
        "docs/differences",
        "docs/performance",
    ],
    "Reference": [
        "reference/python",
        "reference/commands",
        "reference/config",
        "reference/tests",
        "results/README",
        "docs/data",
        "resources/README",
    ],
}


def write(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")


def copy_linked_files(page: Path) -> None:
    """Pictures and other files keep their places beside the pages, so that links need no change."""
    for link in re.findall(r"\]\((?!http)([^)#]+)", page.read_text(encoding="utf-8")):
        file = (page.parent / link).resolve()
        if file.is_file() and file.suffix != ".md":
            copy = SOURCE / file.relative_to(ROOT)
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(file, copy)


def text_of(page: Path) -> str:
    """In the site, a study is a notebook."""
    return re.sub(r"(studies/\w+)\.md\b", r"\1.ipynb", page.read_text(encoding="utf-8"))


def front_page() -> str:
    """The README, with the contents for the sidebar."""
    parts = [text_of(ROOT / "README.md")]
    for caption, names in CONTENTS.items():
        parts.append("\n".join(["```{toctree}", ":hidden:", f":caption: {caption}", *names, "```"]))
    return "\n\n".join(parts)


def gather() -> None:
    write(SOURCE / "index.md", front_page())
    copy_linked_files(ROOT / "README.md")
    for page in [*ROOT.glob("docs/*.md"), *ROOT.glob("[a-z]*/README.md")]:
        write(SOURCE / page.relative_to(ROOT), text_of(page))
        copy_linked_files(page)
    for name, text in reference.pages(ROOT).items():
        write(SOURCE / "reference" / name, text)
    for study in sorted(ROOT.glob("docs/studies/*.md")):
        notebook, name = studies.executed(study), f"{study.stem}.ipynb"
        write(SOURCE / "notebooks" / name, nbformat.writes(studies.for_download(notebook)))
        linked = studies.for_site(notebook, download=f"/notebooks/{name}")
        write(SOURCE / "docs/studies" / name, nbformat.writes(linked))
        copy_linked_files(study)


def main() -> int:
    for folder in (SOURCE, SITE):
        shutil.rmtree(folder, ignore_errors=True)
    gather()
    options = ["--fail-on-warning", "--quiet", "--conf-dir", str(HERE)]
    status = build_main([*options, "--doctree-dir", f"{SOURCE}/.doctrees", str(SOURCE), str(SITE)])
    if status == 0:
        print(f"Open {SITE.relative_to(ROOT)}/index.html")
    return status


if __name__ == "__main__":
    sys.exit(main())
