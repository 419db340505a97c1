"""The JSON Schema of scenes."""

from typing import Any

from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue
from pydantic_core import core_schema

from truespin.scene.tables.scene import Scene


class _AsTyped(GenerateJsonSchema):
    """TOML has no null, and our defaults are in SI rather than as they would be typed."""

    def nullable_schema(self, schema: core_schema.NullableSchema) -> JsonSchemaValue:
        return self.generate_inner(schema["schema"])

    def default_schema(self, schema: core_schema.WithDefaultSchema) -> JsonSchemaValue:
        return self.generate_inner(schema["schema"])

    def function_before_schema(self, schema: core_schema.BeforeValidatorFunctionSchema) -> JsonSchemaValue:
        """One value may stand for a list of one."""
        found = super().function_before_schema(schema)
        return {"anyOf": [found, found["items"]]} if found.get("type") == "array" else found

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False


def scene_schema() -> dict[str, Any]:
    return {"$schema": _AsTyped.schema_dialect} | Scene.model_json_schema(schema_generator=_AsTyped)
