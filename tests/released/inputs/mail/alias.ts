/** A resource that the document does not describe. It has no `update`, so a change replaces it. */
import { defineResource } from "specform";

export default defineResource({
  description: "A second address of a mailbox.",
  attributes: {
    id: { type: "string", computed: true },
    mailbox_id: { type: "string", required: true },
    address: { type: "string", required: true },
  },
  async create({ values, api }) {
    const body = { mailbox: values.mailbox_id, address: values.address };
    const created = await api<{ id: string }>("POST", "/aliases", { body });
    return { id: created.body.id };
  },
  async read({ values: { id }, api }) {
    const { status, body } = await api<{ mailbox: string; address: string }>("GET", "/aliases/{id}", {
      params: { id },
      allow: [404],
    });
    return status === 404 ? null : { id, mailbox_id: body.mailbox, address: body.address };
  },
  delete: ({ values: { id }, api }) => api("DELETE", "/aliases/{id}", { params: { id }, allow: [404] }),
});
