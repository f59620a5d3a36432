# GraphQL Code Generator checks each gql() of the console against the schema, and writes its types.
schema: schema/schema.graphql
documents: ['src/web/**/*.{ts,tsx}', '!src/web/hub/generated/**']
generates:
  src/web/hub/generated/:
    preset: client
    presetConfig: { gqlTagName: gql, fragmentMasking: false }
    config:
      documentMode: string
      useTypeImports: true
      enumsAsTypes: true
      onlyOperationTypes: true
      skipTypename: true
      avoidOptionals: { field: true }
      strictScalars: true
      scalars: { ID: string, Cursor: string, Decimal: string, Instant: string, JSONObject: 'Record<string, unknown>' }
