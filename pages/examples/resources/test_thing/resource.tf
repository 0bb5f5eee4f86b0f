resource "test_thing" "example" {}
