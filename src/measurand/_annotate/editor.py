"""Puts a plan into one module's text."""

import ast
import json
import re
from collections.abc import Callable, Collection
from pathlib import Path

from measurand._annotate import plan, shapes, spelling
from measurand._annotate.aliases import Alias
from measurand._annotate.imports import Imports
from measurand._annotate.plan import UNKNOWN, UNTYPED, Hint, Plan, Role, Site
from measurand._annotate.spelling import AnnotationSpeller
from measurand._annotate.text import OPENING, Text
from measurand._project.documents import without_comment
from measurand._scan.program import Class, Function, Import, Module, Program
from measurand._scan.syntax import last_name, unquoted

_EMPTY = {ast.List: "list[{}]", ast.Dict: "dict[{0}, {0}]"}


def can_write(site: Site, hint: Hint, program: Program, module: Module) -> bool:
    """Whether it would change anything. What has one of our types already is left as it is."""
    if site.role is Role.FIT:
        return "empirical" not in module.functions[site.holder].decorators
    if written := plan.annotation_at(site, module):
        if hint.instance_of or spelling.is_ours(written, program.resolver(module)):
            return False
        parts = [
            part for part, _ in spelling.parts_to_wrap(unquoted(written), hint, program, module)
        ]
        return any(hint != UNKNOWN or not spelling.is_any(part, program, module) for part in parts)
    if site.role in (Role.PARAMETER, Role.RESULT):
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
    """`alias_for` gives the name of an alias, which it imports or defines through `imports`."""

    def __init__(
        self,
        program: Program,
        module: Module,
        shared: Collection[str],
        limit: int,
        alias_for: Callable[[Alias, Imports], str],
    ) -> None:
        self._program, self._module = program, module
        self._text = Text(module.source)
        self._imports = Imports(self._text, shared, self._is_own, limit)
        self._speller = AnnotationSpeller(
            program, module, self._imports, lambda one: alias_for(one, self._imports)
        )

    def _is_own(self, name: str) -> bool:
        top = name.partition(".")[0]
        return top != "measurand" and self._program.is_own(self._module, top)

    def edited(self, planned: Plan) -> str:
        for site, hint in planned.items():
            if self._line_of(site) >= self._imports.first_free_line:
                self._write(site, hint)
        self._imports.write()
        return self._text.edited()

    def _line_of(self, site: Site) -> int:
        nodes = plan.assignments(site, self._module)
        return (nodes[0] if nodes else self._module.functions[site.holder].node).lineno

    def _write(self, site: Site, hint: Hint) -> None:
        module, text = self._module, self._text
        if site.role is Role.FIT:
            # Innermost, so that other decorators get the function that they did.
            node = module.functions[site.holder].node
            name = self._imports.name("measurand", "empirical")
            text.prefix(text.span(node)[0], f"@{name}\n{text.indent_of(node.lineno)}")
        elif written := plan.annotation_at(site, module):
            self._wrap(written, hint)
        elif site.role is Role.PARAMETER:
            self._parameter(module.functions[site.holder], site.name, hint)
        elif site.role is Role.RESULT:
            *_, (_, bracket, _) = text.parameter_tokens(module.functions[site.holder].node)
            text.insert(bracket + 1, f" -> {self._speller.of_anything(hint)}")
        else:
            first, *others = plan.assignments(site, module)
            assert isinstance(first, ast.Assign)
            written_as = self._of_variable(first.value, others, hint, site.role)
            start, end = text.span(first.targets[0])
            if _is_aligned(first, module):  # it is declared on a line of its own
                indent = text.indent_of(first.lineno)
                text.insert(start, f"{text.between(start, end)}: {written_as}\n{indent}")
            else:
                text.insert(end, f": {written_as}")

    def _parameter(self, function: Function, name: str, hint: Hint) -> None:
        end = self._text.span(next(one for one in function.parameters if one.arg == name))[1]
        is_optional = hint != UNTYPED and _is_none(function.defaults.get(name))
        if hint.instance_of:
            written = self._class(*hint.instance_of, function, is_optional=is_optional)
        else:
            written = self._speller.of_anything(hint) + " | None" * is_optional
        is_tight = re.match(r"=\S", self._text.between(end, end + 2)) is not None
        self._text.replace(end, end + is_tight, f": {written}" + " = " * is_tight)

    def _class(self, path: Path, name: str, user: Function, *, is_optional: bool) -> str:
        """In quotes, unless it is sure to be defined by the time that the function is."""
        module, program = self._module, self._program
        own = program.lookup(module, name)
        is_visible = isinstance(own, Class) and own.module.path == path
        if not is_visible:
            name = self._imports.name(program.import_name(module, path), name, for_checkers=True)
        is_earlier = (
            isinstance(own, Class)
            and own.module is module
            and own is not user.owner
            and own.node.lineno < user.node.lineno
        )
        is_imported = is_visible and self._imports.has_at_run_time(name)
        is_lazy = module.symbols.get("annotations") == Import("__future__", "annotations")
        written = name + " | None" * is_optional
        return written if is_earlier or is_imported or is_lazy else f'"{written}"'

    def _of_variable(self, value: ast.expr, others: list[ast.stmt], hint: Hint, role: Role) -> str:
        """Its value type is given only where no other assignment can differ from the first."""
        speller = self._speller
        values = [value, *(getattr(one, "value", value) for one in others)]
        kinds = set(map(_type_of_literal, values))
        is_updated = any(isinstance(one, ast.AugAssign) for one in others)
        if (
            len(kinds) == 1
            and (kind := kinds.pop())
            and not is_updated
            and role is not Role.ATTRIBUTE
        ):
            return speller.of_type(hint, kind)
        if isinstance(value, (ast.List, ast.Tuple)) and value.elts and hint.unit and not others:
            items = {_type_of_literal(one) for one in value.elts}
            if None not in items:
                item = speller.of_type(hint, "float" if "float" in items else "int")
                return f"list[{item}]" if isinstance(value, ast.List) else f"tuple[{item}, ...]"
        if hint == UNKNOWN and type(value) in _EMPTY:
            return _EMPTY[type(value)].format(speller.typing("Any"))
        if hint == UNKNOWN and shapes.is_other_value(value):
            return speller.typing("Any")
        return speller.of_anything(hint) + " | None" * any(map(_is_none, values))

    def _wrap(self, annotation: ast.expr, hint: Hint) -> None:
        text, inner = self._text, unquoted(annotation)
        if inner is annotation:
            for part, new in self._speller.around(annotation, hint):
                text.replace(*text.span(part), new.replace("{}", text.between(*text.span(part))))
            return
        inner = unquoted(ast.Constant(written := ast.unparse(inner)))
        for part, new in reversed(list(self._speller.around(inner, hint))):
            start, end = (
                len(written.encode()[:one].decode())
                for one in (part.col_offset, part.end_col_offset)
            )
            written = written[:start] + new.replace("{}", written[start:end]) + written[end:]
        in_single_quotes = ast.unparse(ast.parse(written, mode="eval"))
        text.replace(*text.span(annotation), json.dumps(in_single_quotes, ensure_ascii=False))


def _is_none(node: ast.expr | None) -> bool:
    return isinstance(node, ast.Constant) and node.value is None


def _type_of_literal(node: ast.expr) -> str | None:
    """ "int" or "float", for arithmetic on literals and pi."""
    match node:
        case ast.Constant(value=value) if type(value) in (int, float):
            return type(value).__name__
        case ast.UnaryOp(operand=operand):
            return _type_of_literal(operand)
        case ast.BinOp(left=left, op=operator, right=right):
            kinds = {_type_of_literal(left), _type_of_literal(right)}
            is_whole = kinds == {"int"} and not isinstance(operator, ast.Div)
            is_unsure = None in kinds or (
                is_whole and isinstance(operator, ast.Pow) and not isinstance(right, ast.Constant)
            )
            return None if is_unsure else "int" if is_whole else "float"
    return "float" if last_name(node) == "pi" else None
