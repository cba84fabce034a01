export const minPasswordLength = 8
const maxPasswordLength = 1024

/** @throws If `password` may not protect a new vault. */
export function checkNewPassword(password: string): void {
  if (password.length > maxPasswordLength) throw new Error(`A password has at most ${maxPasswordLength} characters.`)
  if ([...password].length < minPasswordLength)
    throw new Error(`Use a password of at least ${minPasswordLength} characters.`)
}
