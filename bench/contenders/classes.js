const DESIGN_TYPES = { string: String, int: Number, boolean: Boolean };

/** Classes for the sections, decorated as tsc does it with `experimentalDecorators` and `emitDecoratorMetadata`. */
function classesOf(sections, fieldDecorators, sectionDecorators) {
  const decorate = (Class, key, type, decorators) =>
    Reflect.decorate([...decorators, Reflect.metadata('design:type', type)], Class.prototype, key, undefined);
  class Root {}
  for (const { name, fields } of sections) {
    class Section {}
    for (const field of fields)
      decorate(Section, field.name, DESIGN_TYPES[field.type], fieldDecorators(field));
    decorate(Root, name, Section, sectionDecorators(Section));
  }
  return Root;
}

function rulesOf({ IsBoolean, IsInt, IsString, Min }, { type }) {
  return type === 'int' ? [IsInt(), Min(0)] : [type === 'string' ? IsString() : IsBoolean()];
}

module.exports = { classesOf, rulesOf };
