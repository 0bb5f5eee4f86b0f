resource "library_author" "example" {
  born = "my-born"
}
