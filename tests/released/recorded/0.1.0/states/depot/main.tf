resource "depot_shed" "cold" {
  name          = "cold"
  door_password = "open-sesame"
  zones         = ["b", "a"]
  stock         = { pears = 3 }
  cooling       = { chiller = { degrees = -0.5 } }
}

resource "depot_shed_bin" "first" {
  shed_id   = depot_shed.cold.id
  fruit     = "pear"
  api_token = "for-the-scales"
  layers    = [{ kilos = 20 }]
}
