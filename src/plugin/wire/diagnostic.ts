/** Diagnostics and attribute paths, as the protocol writes them. */
import type { MessageInitShape } from "@bufbuild/protobuf";
import {
  type AttributePathSchema,
  Diagnostic_Severity,
  type DiagnosticSchema,
} from "../../../proto/gen/tfplugin6_pb.ts";
import type { Diagnostic } from "../../model/diagnostic.ts";
import type { Path } from "../../model/value.ts";

/** A diagnostic message. */
export type WireDiagnostic = MessageInitShape<typeof DiagnosticSchema>;

/** The message for `path`. */
export function wirePath(path: Path): MessageInitShape<typeof AttributePathSchema> {
  return {
    steps: path.map((step) => {
      if (typeof step === "string") return { selector: { case: "attributeName", value: step } };
      if (typeof step === "number") return { selector: { case: "elementKeyInt", value: BigInt(step) } };
      return { selector: { case: "elementKeyString", value: step.key } };
    }),
  };
}

/** The message for a diagnostic. */
export function wireDiagnostic({ severity, summary, detail, path }: Diagnostic): WireDiagnostic {
  return {
    severity: severity === "error" ? Diagnostic_Severity.ERROR : Diagnostic_Severity.WARNING,
    summary,
    detail,
    attribute: path?.length ? wirePath(path) : undefined,
  };
}
