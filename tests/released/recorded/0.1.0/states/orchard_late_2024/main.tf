resource "orchard_tree" "wild" {
  name    = "crab"
  support = { one = { stakes = 1 } }
}

data "orchard_tree" "same" {
  tree_id = orchard_tree.wild.id
}
