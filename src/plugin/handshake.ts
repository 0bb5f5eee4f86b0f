/** go-plugin's handshake. This file imports nothing, so that the entry point can ask before it loads anything. */

const MAGIC_COOKIE = "d602bf8f470bc67ca7faa0386276bbdd4330efaf76d1a219cb4d6991ca9872b2";

/** The version of go-plugin's own protocol. */
const HANDSHAKE_VERSION = 1;

/** The major version of the provider protocol that is served. */
export const PROTOCOL_VERSION = 6;

/** Where a server listens: a socket's path, or `host:port`. */
export interface ListenAddress {
  network: "unix" | "tcp";
  address: string;
}

/** Whether Terraform started this process as a plugin. */
export function launchedByTerraform(): boolean {
  return Deno.env.get("TF_PLUGIN_MAGIC_COOKIE") === MAGIC_COOKIE;
}

/** Throws unless `offered`, the client's comma-separated versions, is empty or holds the one served. */
export function negotiate(offered: string | undefined): void {
  if (!offered || offered.split(",").map(Number).includes(PROTOCOL_VERSION)) return;
  throw new Error(
    `it speaks plugin protocol ${PROTOCOL_VERSION}, and the client offers only ${offered}. ` +
      "Use Terraform 1.0 or later, or OpenTofu.",
  );
}

/** The line that tells Terraform where to connect and, under TLS, which certificate (base64 DER) to trust. */
export function handshakeLine({ network, address }: ListenAddress, certificate = ""): string {
  const unpadded = certificate.replace(/=+$/, "");
  return [HANDSHAKE_VERSION, PROTOCOL_VERSION, network, address, "grpc", unpadded].join("|");
}

/** The value of `TF_REATTACH_PROVIDERS`. `Test` keeps Terraform from ending the process after its run. */
export function reattachValue(provider: string, { network, address }: ListenAddress): string {
  return JSON.stringify({
    [provider]: {
      Protocol: "grpc",
      ProtocolVersion: PROTOCOL_VERSION,
      Pid: Deno.pid,
      Test: true,
      Addr: { Network: network, String: address },
    },
  });
}
