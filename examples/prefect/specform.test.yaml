# What Prefect knows and its document does not say: which values it takes, and which objects go together.
resources:
  prefect_work_queue:
    skip: Its create makes the pool default-agent-pool, which stays, and reorders the queues that others have there.
  prefect_work_pool:
    fill:
      base_job_template:
        job_configuration: { command: { $each: [one, two] } }
        variables: { type: object }
  prefect_global_concurrency_limit:
    # Slots in use decay by themselves, so no plan could be empty.
    fill: { active_slots: null }
  prefect_flow_run_input:
    set: { value: '"text"' }
  prefect_deployment:
    fill:
      # An update keeps each schedule whose slug it does not name.
      schedules: [{ slug: nightly, schedule: { cron_schedule: { cron: { $each: [0 3 * * *, 0 4 * * *] } } } }]
      # Prefect adds keys to some maps that no update takes. Without those keys, an import ends in a replacement.
      labels: { team: '"red"', prefect.flow.id: &flow { $from: prefect_flow.id } }
  prefect_flow_run:
    fill:
      state: null
      work_queue_name: null
      labels: { team: '"red"', prefect.flow.id: *flow }
  prefect_deployment_flow_run:
    fill:
      state: null
      work_queue_name: null
      labels: { team: '"red"', prefect.flow.id: *flow, prefect.deployment.id: { $from: prefect_deployment.id } }
  prefect_task_run:
    fill:
      state: null
      labels: { team: '"red"', prefect.flow.id: *flow, prefect.flow-run.id: { $from: prefect_flow_run.id } }
  prefect_block_schema:
    fill:
      fields: { type: '"object"', block_schema_references: {} }
  prefect_automation:
    set:
      trigger:
        event_trigger: { posture: Reactive, threshold: { $each: [1, 2] }, expect: [prefect.flow-run.Failed] }
