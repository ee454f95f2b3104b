"""The sites that a name, an attribute or a call in the drafts may stand for."""

import ast
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path

from measurand._annotate import plan
from measurand._annotate.plan import Role, Site
from measurand._annotate.planning import shapes
from measurand._annotate.writing.spelling import is_number
from measurand._scan.definitions import Class, Function, Module, Variable
from measurand._scan.inference.analysis import Analysis
from measurand._scan.inference.values import OPAQUE, Value
from measurand._scan.syntax import unquoted

_MOST_NAMESAKES = 4


class References:
    """The analysis is of the drafts that were checked, and has kept its nodes.

    A member of an object whose class only mypy knows is told by its name, if few classes have it.
    """

    def __init__(self, analysis: Analysis) -> None:
        self._analysis, self._program = analysis, analysis.program
        self.modules = {module.path: module for module in analysis.program.modules}

    def variables(self, node: ast.expr, module: Module, function: Function | None) -> list[Site]:
        """What a name or an attribute may be."""
        while isinstance(node, ast.Name) and function:
            if any(parameter.arg == node.id for parameter in function.parameters):
                return [plan.in_function(function, Role.PARAMETER, node.id)]
            if node.id in plan.locals_of(function):
                return [plan.in_function(function, Role.LOCAL, node.id)]
            function = function.outer
        if isinstance(node, ast.Name) and (owner := _class_around(node, module)):
            return [plan.in_class(owner, node.id)]
        symbol = self._program.resolve(module, node)
        if isinstance(symbol, Variable):
            return [plan.in_module(symbol)]
        if isinstance(node, ast.Attribute) and not isinstance(symbol, (str, Module)):
            return list(self._attributes(node))
        return []

    def _attributes(self, node: ast.Attribute) -> Iterator[Site]:
        value = self._value(node.value)
        known = value.instance_of or value.symbol
        for owner in [known] if isinstance(known, Class) else self._namesakes(node.attr):
            method = self._program.method(owner, node.attr)
            if method is None:
                yield from self._declarations(owner, node.attr)
            elif method.is_property:
                yield plan.in_function(method, Role.RESULT)

    def _declarations(self, owner: Class, name: str) -> Iterator[Site]:
        """In the most basic class, and in the body of any other, where it has its own type."""
        basic, _ = self._program.attribute(owner, name)
        for ancestor in self._program.lineage(owner):
            if ancestor is basic or _is_in_body(ancestor, name):
                yield plan.in_class(ancestor, name)

    def holders(self, node: ast.expr, module: Module, function: Function | None) -> list[Site]:
        """The variable `x` that `x`, `x[0]` or `x.append` puts a value into."""
        while isinstance(node, ast.Subscript) or _is_method_of_list(node):
            assert isinstance(node, (ast.Subscript, ast.Attribute))
            node = node.value
        return self.variables(node, module, function)

    def callees(self, call: ast.Call, module: Module) -> list[Function | Class]:
        """A class stands for its fields, if it has no `__init__`."""
        callee = call.func
        symbol = self._value(callee).symbol or self._program.resolve(module, callee)
        if isinstance(callee, ast.Name) and callee.id == "cls":
            symbol = self._value(callee).instance_of
        if isinstance(callee, ast.Attribute) and not symbol:
            return [*self._methods(callee, module)]
        if isinstance(symbol, Class):
            return [self._program.method(symbol, "__init__") or symbol]
        return [symbol] if isinstance(symbol, Function) else []

    def _methods(self, node: ast.Attribute, module: Module) -> list[Function]:
        match node.value, module.function_at(node.lineno):
            case ast.Call(func=ast.Name(id="super")), Function(owner=Class() as subclass):
                bases = self._program.lineage(subclass)[1:]
                return [base.members[node.attr] for base in bases if node.attr in base.members][:1]
        owner = self._value(node.value).instance_of
        if method := self._program.method(owner, node.attr) if owner else None:
            return [method]
        methods = (namesake.members.get(node.attr) for namesake in self._namesakes(node.attr))
        return list(filter(None, methods))

    def parameters(self, call: ast.Call, argument: ast.AST, module: Module) -> Iterator[Site]:
        """The parameter, or the field, that takes this argument in each callee."""
        for callee in self.callees(call, module):
            names = self._parameter_names(callee, call)
            if isinstance(argument, ast.keyword):
                name = argument.arg
            else:
                name = dict[ast.AST, str](zip(call.args, names, strict=False)).get(argument)
            if name is None or name not in names:
                continue
            if isinstance(callee, Class):
                yield plan.in_class(*self._program.attribute(callee, name))
            else:
                yield plan.in_function(callee, Role.PARAMETER, name)

    def _parameter_names(self, callee: Function | Class, call: ast.Call) -> list[str]:
        if isinstance(callee, Class):
            return self._program.fields(callee)
        receiver = self._value(call.func.value) if isinstance(call.func, ast.Attribute) else OPAQUE
        passes_self = isinstance(receiver.symbol, Class) and "classmethod" not in callee.decorators
        first = 1 if callee.is_bound and not passes_self else 0
        return [parameter.arg for parameter in callee.parameters[first:]]

    def copied_by(self, site: Site) -> list[Site]:
        """The constant in `self.g = GRAVITY`, and the parameter in `self.height = height`."""
        module = self.modules.get(site.path)
        if module is None or site.role is not Role.ATTRIBUTE:
            return []
        match module.classes[site.holder].assignments.get(site.name):
            case [(ast.Assign(value=ast.Name() as name), method), *_]:
                return self.variables(name, module, method)
        return []

    def type_aliases(self, site: Site) -> list[Site]:
        """The project's own aliases in its annotation, such as `Vector`, and those in them."""
        pending = [site]
        for user in pending:
            module = self.modules[user.path]
            written = plan.annotation_at(user, module)
            for node in ast.walk(unquoted(written)) if written else ():
                alias = self._type_alias(node, module)
                if alias and alias not in pending:
                    pending.append(alias)
        return pending[1:]

    def _type_alias(self, node: ast.AST, module: Module) -> Site | None:
        """Not one of numbers alone, which is wrapped where it is used."""
        if not isinstance(node, ast.expr) or is_number(node, self._program, module):
            return None
        symbol = self._program.resolve(module, node)
        if isinstance(symbol, Variable) and symbol.module.path in self.modules:
            return plan.in_module(symbol, Role.ALIAS)
        return None

    def holds_numbers(self, site: Site) -> bool:
        """Whether it is neither a table nor an object, as far as its uses show."""
        module = self.modules[site.path]
        if site.role is Role.ATTRIBUTE:
            owner = module.classes[site.holder]
            return site.name in owner.assignments and shapes.is_number_attribute(owner, site.name)
        if site.role in (Role.LOCAL, Role.PARAMETER):
            return shapes.is_number_local(module.every_function[site.holder], site.name)
        values = (getattr(node, "value", None) for node in plan.assignments(site, module))
        return not any(value and shapes.is_other_value(value) for value in values)

    def may_give_numbers(self, function: Function) -> bool:
        return shapes.may_give_numbers(self._analysis, function)

    def name_of(self, site: Site) -> str:
        """For a result, that of its function."""
        return site.name or self.modules[site.path].every_function[site.holder].node.name

    def is_made_of_literals(self, value: ast.expr, site: Site) -> bool:
        """Such as `np.array([20, 100]) + 273.15`, which has none of the program's names in it."""
        module = self.modules[site.path]
        names = (node for node in ast.walk(value) if isinstance(node, ast.Name))
        return all(isinstance(self._program.resolve(module, name), str) for name in names)

    def is_from_outside(self, value: ast.expr, path: Path) -> bool:
        """Whether it is an item, or the result of a library's function, and of no known unit."""
        value = value.body if isinstance(value, ast.IfExp) else value
        term = self._value(value).term
        if term and (term.reasons or term.is_plain):
            return False
        is_foreign = isinstance(value, ast.Call) and not self.callees(value, self.modules[path])
        return is_foreign or isinstance(value, ast.Subscript)

    def _value(self, node: ast.expr) -> Value:
        inferred = self._analysis.at.get(node)
        return inferred.value if inferred else OPAQUE

    def _namesakes(self, member: str) -> list[Class]:
        classes = self._classes_by_member.get(member, [])
        return classes if len(classes) <= _MOST_NAMESAKES else []

    @cached_property
    def _classes_by_member(self) -> dict[str, list[Class]]:
        classes: dict[str, list[Class]] = {}
        for module in self.modules.values():
            for owner in module.classes:
                for name in {*owner.members, *owner.assignments}:
                    classes.setdefault(name, []).append(owner)
        return classes


def _is_in_body(owner: Class, name: str) -> bool:
    return any(method is None for _, method in owner.assignments.get(name, ()))


def _class_around(name: ast.Name, module: Module) -> Class | None:
    """The class in whose body, outside any method, the name is used and assigned."""
    for owner in reversed(module.classes):
        is_inside = owner.node.lineno <= name.lineno <= (owner.node.end_lineno or 0)
        if is_inside and _is_in_body(owner, name.id) and not module.function_at(name.lineno):
            return owner
    return None


def _is_method_of_list(node: ast.expr) -> bool:
    return isinstance(node, ast.Attribute) and hasattr(list, node.attr)
