resource "orchard_tree" "old" {
  name       = "Loud Pippin"
  note       = "by the gate"
  serial     = 9007199254740993
  planted_at = "2020-03-01T09:00:00+01:00"
  pickers    = ["zoe", "abe"]
  route      = ["west", "east"]
  tags       = ["red", "early"]
  labels     = { "Sign.Text" = "Loud sign" }
  grafts     = [{ variety = "Loud Cox", buds = 2 }, { variety = "gala" }]
  branches   = [{ variety = "fuji", buds = 1 }, { variety = "Loud Idared", buds = 4 }]
  seasons    = { spring = { variety = "jazz", buds = 3 } }
  grid       = [[{ variety = "envy", buds = 5 }]]
  extra      = jsonencode({ camelCase = [1, true] })
  soil       = { acidity = 6.5, additional_properties = { kind = "loam" } }
  water      = { drip = { kind = "drip", litres = 2.5 } }
  limit      = { array_of_str = ["wind"] }
  support    = { two = { wires = 3 } }
}

resource "orchard_sensor" "own" {
  tree_id  = orchard_tree.old.id
  model    = "wet"
  label    = "trunk"
  interval = 60
  passcode = "kept-in-state"
  uplink   = { user = "gardener", pin = "AbCd" }
}

resource "orchard_row" "north" {
  name    = "North"
  surface = "grass"
}

resource "orchard_treatment" "lime" {
  lime = { kilos = 12.5 }
}

resource "orchard_sensor" "found" {
  tree_id = "1"
  model   = "dry"
}
