import type { ReactNode } from "react";
import { useOrganization } from "../data/queries.ts";
import { Card } from "../ui/layout.tsx";
import { Copyable } from "../ui/values.tsx";

export function IssuerCard(): ReactNode {
  const issuer = useOrganization()?.issuer;
  return (
    issuer && (
      <Card
        padded
        title="Your issuer"
        about="Agents get their tokens here. An API that checks for this issuer accepts no other organization's tokens."
      >
        <Copyable text={issuer} what="the issuer" />
      </Card>
    )
  );
}
