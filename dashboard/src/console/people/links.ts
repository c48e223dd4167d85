import { showSecret } from "../secrets.tsx";

export function showSignInLink(title: string, { signInUrl }: { signInUrl: string }): void {
  showSecret(
    title,
    { "Sign-in link": signInUrl },
    "Copy the link now. It is not shown again, and no mail is sent. Whoever has it can sign in once, within a day.",
  );
}
