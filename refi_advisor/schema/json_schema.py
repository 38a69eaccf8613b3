"""The JSON Schema that editors use to complete and check scenario files."""

from typing import Any

from refi_advisor.schema.scenario import Scenario


def scenario_json_schema() -> dict[str, Any]:
    """The models' schema, widened by the short ways to give a program."""
    schema = Scenario.model_json_schema()
    program = schema["$defs"]["Program"]
    reference = {"type": "string", "description": "A shipped program's name, or a .json file."}
    overridden = {
        "type": "object",
        "properties": {"based_on": reference, **program["properties"]},
        "required": ["based_on"],
        "additionalProperties": False,
    }
    schema["$defs"]["AnyProgram"] = {"anyOf": [reference, {"$ref": "#/$defs/Program"}, overridden]}
    one = {"$ref": "#/$defs/AnyProgram"}
    schema["properties"]["program"] = {"anyOf": [one, {"type": "null"}]}
    schema["properties"]["programs"]["anyOf"] = [{"const": "all"}, {"type": "array", "items": one}, {"type": "null"}]
    schema["anyOf"] = [{"required": ["program"]}, {"required": ["programs"]}]
    schema["properties"]["$schema"] = {"type": "string"}
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **schema}
