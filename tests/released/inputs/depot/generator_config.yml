provider: { name: depot }
resources:
  barn:
    create: { path: /sheds, method: POST }
    read: { path: "/sheds/{shed_id}", method: GET }
    update: { path: "/sheds/{shed_id}", method: PATCH }
    delete: { path: "/sheds/{shed_id}", method: DELETE }
    schema:
      ignores: [note]
      attributes: { aliases: { shed_id: id } }
data_sources:
  barns:
    read: { path: /sheds, method: GET }
