provider: { name: mapped }
resources:
  box:
    create: { path: /crates, method: POST }
    read: { path: "/crates/{id}", method: GET }
    update: { path: "/crates/{id}", method: PUT }
    delete: { path: "/crates/{id}", method: DELETE }
