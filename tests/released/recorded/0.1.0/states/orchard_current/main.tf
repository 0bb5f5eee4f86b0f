resource "orchard_tree" "young" {
  farm_id = "hill"
  name    = "Loud Russet"
  water   = { spray = {} }
  limit   = { formula = "2x" }
}

resource "orchard_sensor" "unsaved" {
  tree_id             = orchard_tree.young.id
  model               = "dry"
  label               = "root"
  passcode_wo         = "never-in-state"
  passcode_wo_version = 1
  timeouts            = { read = "1m" }
}
