import type { ReactNode } from "react";
import { personParty } from "../../../../core/people/parties.ts";
import { SelectField } from "../../ui/form.tsx";
import { useNames } from "../names.tsx";
import { useActivePeople } from "../people/fields.tsx";

/** The present sponsor is always a choice, even if suspended, or saving the form would drop them. */
export function SponsorField({ sponsorId }: { sponsorId: string | undefined }): ReactNode {
  const name = useNames();
  const choices = new Map([["", "No one"]]);
  if (sponsorId) choices.set(sponsorId, name(personParty(sponsorId)));
  for (const [personId, text] of useActivePeople()) choices.set(personId, text);
  return (
    <SelectField
      name="sponsorId"
      label="Sponsor"
      optional
      hint="The person who answers for it."
      choices={[...choices]}
      defaultValue={sponsorId}
    />
  );
}
