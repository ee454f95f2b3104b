"""Puts a plan into one module's text."""

import ast
import json
import re
from collections.abc import Callable, Collection
from pathlib import Path

from measurand._annotate import plan
from measurand._annotate.plan import UNKNOWN, UNTYPED, Hint, Plan, Role, Site
from measurand._annotate.planning import shapes
from measurand._annotate.writing import spelling
from measurand._annotate.writing.aliases import Alias
from measurand._annotate.writing.imports import Imports
from measurand._annotate.writing.namespace import Namespace
from measurand._annotate.writing.spelling import AnnotationSpeller, is_any
from measurand._annotate.writing.text import OPENING, Text
from measurand._project.documents import without_comment
from measurand._scan.definitions import Class, Function, Import, Module
from measurand._scan.program import Program
from measurand._scan.syntax import is_none, last_name, targets_of, unquoted

_OF_ANY_ITEMS: dict[type, str] = {ast.List: "list[{}]", ast.Dict: "dict[{0}, {0}]"}


def can_write(site: Site, hint: Hint, program: Program, module: Module) -> bool:
    """Whether it would change anything. What has one of our types already is left as it is."""
    if site.role is Role.FIT:
        return "empirical" not in module.every_function[site.holder].decorators
    if written := plan.annotation_at(site, module):
        if hint.instance_of or spelling.is_ours(written, program.resolver(module)):
            return False
        parts = spelling.parts_to_wrap(unquoted(written), hint, program, module)
        return any(hint != UNKNOWN or not is_any(part, program, module) for part, _ in parts)
    if site.is_in_signature:
        return True
    first = next(iter(plan.assignments(site, module)), None)
    return isinstance(first, ast.Assign) and _takes_annotation(first, hint, module)


def _takes_annotation(node: ast.Assign, hint: Hint, module: Module) -> bool:
    """No unit if comments within its value give the items units of their own."""
    target, source = node.targets[0], module.source
    if len(node.targets) > 1 or not isinstance(target, (ast.Name, ast.Attribute)):
        return False
    lines = source.lines[node.lineno - 1 : node.end_lineno]
    after = lines[0][source.column(node.lineno, target.end_col_offset or 0) :]
    is_mixed = hint != UNKNOWN and any("#" in line for line in lines[:-1])
    starts_line = not lines[0][: node.col_offset].strip()
    return after.lstrip().startswith("=") and not is_mixed and (starts_line or len(lines) == 1)


def _is_aligned(node: ast.Assign, module: Module) -> bool:
    """Whether the lines below its first are lined up with something in that."""
    first = without_comment(module.source.line(node.lineno)).rstrip()
    return node.end_lineno != node.lineno and not first.endswith((*OPENING, "\\"))


class Editor:
    """`alias_for` gives the name of an alias, which it imports or defines in the namespace."""

    def __init__(
        self,
        program: Program,
        module: Module,
        shared: Collection[str],
        limit: int,
        alias_for: Callable[[Alias, Namespace], str],
    ) -> None:
        self._program, self._module = program, module
        self._text = Text(module.source)
        self._names = names = Namespace(module.source.tree, shared)
        self._imports = Imports(self._text, names, self._is_own, limit)
        self._speller = AnnotationSpeller(program, module, names, lambda a: alias_for(a, names))

    def _is_own(self, name: str) -> bool:
        top = name.partition(".")[0]
        return top != "measurand" and self._program.is_own(self._module, top)

    def edited(self, planned: Plan) -> str:
        first_free_line = self._imports.first_free_line
        for site, hint in planned.items():
            if self._line_of(site) >= first_free_line:
                self._write(site, hint)
        self._imports.write()
        return self._text.edited()

    def _line_of(self, site: Site) -> int:
        nodes = plan.assignments(site, self._module)
        return (nodes[0] if nodes else self._module.every_function[site.holder].node).lineno

    def _write(self, site: Site, hint: Hint) -> None:
        module, text = self._module, self._text
        if site.role is Role.FIT:
            # Innermost, so that other decorators get the function that they did.
            node = module.every_function[site.holder].node
            name = self._names.imported("measurand", "empirical")
            text.prefix(text.span(node)[0], f"@{name}\n{text.indent_of(node.lineno)}")
        elif written := plan.annotation_at(site, module):
            self._wrap(written, hint, self._speller_for(site))
        elif site.role is Role.PARAMETER:
            self._parameter(module.every_function[site.holder], site.name, hint)
        elif site.role is Role.RESULT:
            *_, bracket = text.parameter_tokens(module.every_function[site.holder].node)
            text.insert(bracket.end, f" -> {self._speller.of_anything(hint)}")
        else:
            self._variable(site, hint)

    def _speller_for(self, site: Site) -> AnnotationSpeller:
        first = next(iter(plan.assignments(site, self._module)), None)
        is_on_self = first and any(isinstance(node, ast.Attribute) for node in targets_of(first))
        return self._speller.for_attributes() if is_on_self else self._speller

    def _variable(self, site: Site, hint: Hint) -> None:
        text, assignments = self._text, plan.assignments(site, self._module)
        first = assignments[0]
        assert isinstance(first, ast.Assign)
        written = self._type_of_variable(assignments, hint, site)
        start, end = text.span(first.targets[0])
        if _is_aligned(first, self._module):  # it is declared on a line of its own
            indent = text.indent_of(first.lineno)
            text.insert(start, f"{text.between(start, end)}: {written}\n{indent}")
        else:
            text.insert(end, f": {written}")

    def _parameter(self, function: Function, name: str, hint: Hint) -> None:
        text = self._text
        _, end = text.span(next(node for node in function.parameters if node.arg == name))
        if hint.instance_of:
            written = self._class(*hint.instance_of)
        else:
            written = self._speller.of_anything(hint)
        if hint != UNTYPED and is_none(function.defaults.get(name)):
            written += " | None"
        if hint.instance_of and not self._is_defined_before(*hint.instance_of, function):
            written = f'"{written}"'
        if re.match(r"=\S", text.between(end, end + 2)):
            text.replace(end, end + 1, f": {written} = ")
        else:
            text.insert(end, f": {written}")

    def _visible_class(self, path: Path, name: str) -> Class | None:
        symbol = self._program.lookup(self._module, name)
        return symbol if isinstance(symbol, Class) and symbol.module.path == path else None

    def _class(self, path: Path, name: str) -> str:
        if self._visible_class(path, name):
            return name
        home = self._program.import_name(self._module, path)
        return self._names.imported(home, name, for_checkers=True)

    def _is_defined_before(self, path: Path, name: str, user: Function) -> bool:
        """Whether the class is sure to exist when the function's annotations are evaluated."""
        if self._module.symbols.get("annotations") == Import("__future__", "annotations"):
            return True
        visible = self._visible_class(path, name)
        if visible is None:
            return False
        if visible.module is not self._module:
            return self._names.has_at_run_time(name)
        return visible is not user.owner and visible.node.lineno < user.node.lineno

    def _type_of_variable(self, assignments: list[ast.stmt], hint: Hint, site: Site) -> str:
        """Its value type is given only where no other assignment can differ from the first."""
        speller = self._speller_for(site)
        values: list[ast.expr | None] = [getattr(node, "value", None) for node in assignments]
        may_change = site.role is Role.ATTRIBUTE or ast.AugAssign in map(type, assignments)
        if not may_change and (literal := _common_type(values)):
            return speller.of_type(hint, literal)
        if (
            len(values) == 1
            and hint.unit
            and (written := _type_of_sequence(values[0], hint, speller))
        ):
            return written
        if hint == UNKNOWN and (written := self._type_of_other(values[0])):
            return written
        return speller.of_anything(hint) + (" | None" if any(map(is_none, values)) else "")

    def _type_of_other(self, value: ast.expr | None) -> str | None:
        """For a container or a table, whose items may differ in unit."""
        if type(value) in _OF_ANY_ITEMS:
            return _OF_ANY_ITEMS[type(value)].format(self._speller.typing("Any"))
        return self._speller.typing("Any") if value and shapes.is_other_value(value) else None

    def _wrap(self, annotation: ast.expr, hint: Hint, speller: AnnotationSpeller) -> None:
        text, inner = self._text, unquoted(annotation)
        if inner is annotation:
            for part, new in speller.around(annotation, hint):
                text.replace(*text.span(part), new.replace("{}", text.between(*text.span(part))))
            return
        inner = unquoted(ast.Constant(written := ast.unparse(inner)))
        for part, new in reversed(list(speller.around(inner, hint))):
            data = written.encode()  # `ast` counts bytes
            start, end = (len(data[:n].decode()) for n in (part.col_offset, part.end_col_offset))
            written = written[:start] + new.replace("{}", written[start:end]) + written[end:]
        in_single_quotes = ast.unparse(ast.parse(written, mode="eval"))
        text.replace(*text.span(annotation), json.dumps(in_single_quotes, ensure_ascii=False))


def _type_of_sequence(value: ast.expr | None, hint: Hint, speller: AnnotationSpeller) -> str | None:
    """For a list or a tuple of literals."""
    if not isinstance(value, (ast.List, ast.Tuple)) or not value.elts:
        return None
    types = set(map(_type_of_literal, value.elts))
    if None in types:
        return None
    item = speller.of_type(hint, "float" if "float" in types else "int")
    return f"list[{item}]" if isinstance(value, ast.List) else f"tuple[{item}, ...]"


def _common_type(values: list[ast.expr | None]) -> str | None:
    types = set(map(_type_of_literal, values))
    return types.pop() if len(types) == 1 else None


def _type_of_literal(node: ast.expr | None) -> str | None:
    """Either "int" or "float", for arithmetic on literals and pi."""
    match node:
        case ast.Constant(value=value) if type(value) in (int, float):
            return type(value).__name__
        case ast.UnaryOp(operand=operand):
            return _type_of_literal(operand)
        case ast.BinOp():
            return _type_of_arithmetic(node)
    return "float" if node and last_name(node) == "pi" else None


def _type_of_arithmetic(node: ast.BinOp) -> str | None:
    types = {_type_of_literal(node.left), _type_of_literal(node.right)}
    if None in types:
        return None
    if "float" in types or isinstance(node.op, ast.Div):
        return "float"
    may_be_fraction = isinstance(node.op, ast.Pow) and not isinstance(node.right, ast.Constant)
    return None if may_be_fraction else "int"
