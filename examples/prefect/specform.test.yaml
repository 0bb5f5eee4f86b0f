# What Prefect knows and its document does not say: which values it takes, and which objects go together.
resources:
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
  prefect_flow_run: &run
    fill: { state: null, work_queue_name: null }
  prefect_deployment_flow_run: *run
  prefect_task_run:
    fill: { state: null }
  prefect_automation:
    set:
      trigger:
        event_trigger: { posture: Reactive, threshold: { $each: [1, 2] }, expect: [prefect.flow-run.Failed] }
