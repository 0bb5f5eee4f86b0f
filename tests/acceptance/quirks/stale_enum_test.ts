import { integer, object, string } from "../../harness/mod.ts";
import { nested, STILL_CLEAN } from "./nesting.ts";

const region = { ...string, enum: ["us", "eu"] };
const schema = object({
  "region!": region,
  backup: region,
  open: { ...region, "x-speakeasy-unknown-values": "allow" },
  code: { ...string, pattern: "^[a-z]+$" },
  size: { ...integer, maximum: 5 },
});
const beyond = { backup: "apac", code: "X-1", size: 9 };

nested("stale enum: responses are not checked, and a new value is drift only where configured", {
  schema,
  steps: [
    { config: `region = "us"\nopen = "mars"`, sent: { region: "us", open: "mars" } },
    { ...STILL_CLEAN, drift: (leaf) => Object.assign(leaf, beyond, { extra: [1] }), state: beyond, warning: false },
    { command: "refresh", drift: (leaf) => leaf.region = "apac", state: { region: "apac" }, diff: "update" },
    { sent: { region: "us", open: "mars", ...beyond } },
  ],
});

nested("stale enum: a closed enum checks known inputs, and tolerates an answer in capitals", {
  schema,
  respond: (leaf) => leaf.region = leaf.region.toUpperCase(),
  steps: [
    { config: `region = "apac"`, command: "plan", error: /one of "us", "eu"/ },
    {
      config: `region = terraform_data.region.output`,
      beside: `resource "terraform_data" "region" { input = "us" }`,
      sent: { region: "us" },
    },
    { ...STILL_CLEAN, state: { region: "us" } },
  ],
});
