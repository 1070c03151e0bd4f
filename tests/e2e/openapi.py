"""Holds requests and replies against the description in src/api/openapi."""
import functools
import json
import re

import jsonschema

from harness import ROOT, Daemon


def merged(whole, part):
    """Parts may add to an object, but never say the same thing twice."""
    for name, value in part.items():
        if name in whole:
            assert isinstance(value, dict), f"two parts of the description give {name}"
            merged(whole[name], value)
        else:
            whole[name] = value
    return whole


PARTS = sorted((ROOT / "src/api/openapi").glob("*.json"))
DOCUMENT = functools.reduce(merged, (json.loads(part.read_text()) for part in PARTS), {})
OPERATIONS = {(method.upper(), path): operation for path, item in DOCUMENT["paths"].items()
              for method, operation in item.items() if method != "parameters"}


def route_table():
    """Who may use each of the daemon's routes, and the names of its flags."""
    table = {}
    for file in (ROOT / "src/api").rglob("*.c"):
        source = file.read_text()
        for name, flags in reversed(re.findall(r"([A-Z_]+) = ([A-Z_]+(?: \| [A-Z_]+)+)", source)):
            source = re.sub(rf"\b{name}\b", flags, source)
        for method, path, access, rest in re.findall(
                r'{([A-Z]+),\s+"(/.*?)",\s+ACCESS_(\w+),\s+\w+,([^}]*)}', source):
            own = " ".join(re.findall(r'"(.*?)"', rest)).split()
            table[method, path] = access, re.findall(r"[A-Z_]+", rest) + [f"Q_{n}" for n in own]
    return table


def resolve(node):
    """Follows a reference, if the node is one."""
    if "$ref" not in node:
        return node
    return resolve(functools.reduce(dict.__getitem__, node["$ref"].split("/")[1:], DOCUMENT))


def closed(schema):
    """The schema without references, refusing fields that it does not name.

    The document leaves replies open, so that later releases may add fields; here an undocumented
    field is a fault.
    """
    schema = dict(resolve(schema))
    if "allOf" in schema:
        parts = [closed(part) for part in schema["allOf"]]
        return {"type": "object", "additionalProperties": False,
                "required": [name for part in parts for name in part.get("required", [])],
                "properties": {name: field for part in parts
                               for name, field in part["properties"].items()}}
    for keyword in schema.keys() & {"items", "additionalProperties"}:
        schema[keyword] = schema[keyword] and closed(schema[keyword])
    for keyword in schema.keys() & {"oneOf", "anyOf"}:
        schema[keyword] = [closed(choice) for choice in schema[keyword]]
    if "properties" in schema:
        schema["properties"] = {name: closed(field) for name, field in schema["properties"].items()}
        schema["additionalProperties"] = False
    return schema


def validate(value, schema, what):
    faults = jsonschema.Draft202012Validator(closed(schema)).iter_errors(value)
    fault = jsonschema.exceptions.best_match(faults)
    assert fault is None, f"{what}: at {list(fault.absolute_path)}: {fault.message[:300]}"


def route_of(method, url):
    """The key in OPERATIONS that a request matches, or None."""
    for key in OPERATIONS:
        pattern = re.sub(r"{\w+}", "[^/]+", key[1].replace("{path}", ".+"))
        if key[0] == method and re.fullmatch(pattern, url.partition("?")[0]):
            return key
    return None


def check_reply(route, reply):
    what = f"{' '.join(route)} answering {reply.status}"
    responses = OPERATIONS[route]["responses"]
    response = responses.get(str(reply.status)) or responses.get(f"{reply.status // 100}XX")
    assert response, f"{what}: the status is not documented: {reply.text}"
    response = resolve(response)
    for name in response.get("headers", {}):
        assert name in reply.headers, f"{what}: no {name} header"
    if "content" not in response:
        assert not reply.body, f"{what}: an undocumented body"
        return
    media_type = reply.headers.get_content_type()
    assert media_type in response["content"], f"{what}: {media_type} is not documented"
    value = reply.json if media_type.endswith("json") else reply.text
    validate(value, response["content"][media_type]["schema"], what)


def body_schema(route):
    return OPERATIONS[route]["requestBody"]["content"]["application/json"]["schema"]


class DescribedDaemon(Daemon):
    """Checks every reply, and every JSON body that the daemon accepts; `seen` says which."""

    def __init__(self, *arguments, **options):
        super().__init__(*arguments, **options)
        self.seen = {}

    def request(self, method, path, body=None, token=None, headers=None):
        reply = super().request(method, path, body, token, headers)
        route = route_of(method, path)
        assert route, f"{method} {path} is not documented"
        check_reply(route, reply)
        if isinstance(body, dict) and reply.status < 300 and reply.json.get("valid", True):
            validate(body, body_schema(route), f"the body of {method} {path}")
        self.seen.setdefault((route, reply.status), path)
        return reply
