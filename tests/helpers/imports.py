"""What a module imports."""

import ast


def imported_by(module):
    """What Python's own parser finds: the name that is bound, and what it stands for."""
    for node in ast.walk(ast.parse(module.read_bytes())):
        if isinstance(node, ast.Import | ast.ImportFrom):
            prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            yield from ((name.asname or name.name, prefix + name.name) for name in node.names)
