resource "mail_mailbox" "sales" {
  address = "Sales@Example.com"
  quota   = 20
}

resource "mail_alias" "orders" {
  mailbox_id = mail_mailbox.sales.id
  address    = "orders@example.com"
}
