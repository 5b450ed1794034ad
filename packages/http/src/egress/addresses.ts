import ipaddr from "ipaddr.js";

/**
 * Says whether an outbound connection may go to an IP address: public unicast ones, and those in the operator's
 * `allowed` CIDR ranges. Everything special is denied, so the list needs no upkeep as ranges are assigned.
 */
export function addressFilter(allowed: readonly string[]): (address: string) => boolean {
  const ranges = allowed.map((range) =>
    ipaddr.parseCIDR(range.includes("/") ? range : `${range}/${range.includes(":") ? 128 : 32}`),
  );
  const globalIpv6 = ipaddr.IPv6.parseCIDR("2000::/3");
  return (text) => {
    if (!ipaddr.isValid(text)) return false;
    const address = ipaddr.process(text);
    if (ranges.some((range) => range[0].kind() === address.kind() && address.match(range))) return true;
    return address.range() === "unicast" && (address.kind() === "ipv4" || address.match(globalIpv6));
  };
}
