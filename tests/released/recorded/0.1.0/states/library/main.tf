resource "library_author" "shelley" {
  name = "Mary Shelley"
  born = 1797
}

resource "library_book" "frankenstein" {
  title     = "Frankenstein"
  isbn      = "978-0-00-000000-2"
  author_id = library_author.shelley.id
  copies    = 3
  subjects  = ["gothic", "science"]
  shelf     = { room = "east", row = 4 }
}

data "library_author" "of_book" {
  id = library_book.frankenstein.author_id
}
