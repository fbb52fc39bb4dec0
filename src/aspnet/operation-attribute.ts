/** A file whose text lacks this has no attribute such as `[StudentOperation("Add")]`. */
export const OPERATION_ATTRIBUTE = /[[,]\s*[\w.]{0,200}(?<!Swagger|OpenApi)Operation(?:Attribute)?\s*[(\]]/;
