resource "mail_mailbox" "sales" {
  address = "Sales@Example.com"
  quota   = 20
}

resource "mail_alias" "orders" {
  mailbox_id = mail_mailbox.sales.id
  address    = "orders@${provider::mail::domain(mail_mailbox.sales.address)}"
}

data "mail_usage" "all" {
  depends_on = [mail_mailbox.sales]
}
