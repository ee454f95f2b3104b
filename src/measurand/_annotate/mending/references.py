"""The sites that a name, an attribute or a call in the drafts may stand for."""

import ast
from collections.abc import Iterator
from functools import cache, cached_property
from pathlib import Path

from measurand._annotate import plan
from measurand._annotate.plan import Role, Site
from measurand._scan.definitions import Class, Function, Module, Variable
from measurand._scan.inference.analysis import Analysis
from measurand._scan.inference.values import OPAQUE, Value

_MOST_NAMESAKES = 4


class References:
    """The analysis is of the drafts that were checked, and has kept its nodes.

    A member of an object whose class only mypy knows is told by its name, if few classes have it.
    """

    def __init__(self, analysis: Analysis) -> None:
        self._analysis, self._program = analysis, analysis.program
        self._locals_of = cache(plan.locals_of)
        self.modules = {module.path: module for module in analysis.program.modules}

    def variables(self, node: ast.expr, module: Module, function: Function | None) -> list[Site]:
        """What a name or an attribute may be."""
        if isinstance(node, ast.Name) and function:
            if any(parameter.arg == node.id for parameter in function.parameters):
                return [plan.in_function(function, Role.PARAMETER, node.id)]
            if node.id in self._locals_of(function):
                return [plan.in_function(function, Role.LOCAL, node.id)]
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
                yield plan.in_class(*self._program.attribute(owner, node.attr))
            elif method.is_property:
                yield plan.in_function(method, Role.RESULT)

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
        if isinstance(callee, ast.Attribute) and not symbol:
            return [*self._methods(callee)]
        if isinstance(symbol, Class):
            return [self._program.method(symbol, "__init__") or symbol]
        return [symbol] if isinstance(symbol, Function) and not symbol.outer else []

    def _methods(self, node: ast.Attribute) -> list[Function]:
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


def _is_method_of_list(node: ast.expr) -> bool:
    return isinstance(node, ast.Attribute) and hasattr(list, node.attr)
