terraform {
  required_providers {
    prefect = { source = "terraform.local/local/prefect" }
  }
}

provider "prefect" {
  server_url = "http://127.0.0.1:4200/api"
}

resource "prefect_work_pool" "batch" {
  name = "batch"
  type = "process"
}

resource "prefect_flow" "report" {
  name = "report"
}

resource "prefect_deployment" "nightly" {
  name           = "nightly"
  flow_id        = prefect_flow.report.id
  work_pool_name = prefect_work_pool.batch.name
  schedules      = [{ schedule = { cron_schedule = { cron = "0 3 * * *" } } }]
}

resource "prefect_variable" "recipient" {
  name  = "recipient"
  value = "finance"
}

# An object is found by its name.
data "prefect_flow" "report" {
  name       = "report"
  depends_on = [prefect_flow.report]
}
