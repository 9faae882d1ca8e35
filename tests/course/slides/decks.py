from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook


def deck(cells):
    """Return a notebook of these triples: slide type, cell type and source."""
    make = {"code": new_code_cell, "markdown": new_markdown_cell}
    return new_notebook(
        cells=[
            make[kind](source, metadata={"slideshow": {"slide_type": role}})
            for role, kind, source in cells
        ]
    )
