export function isTyping({ target }: Event): boolean {
  const fields = 'input:not([type=checkbox], [type=range]), textarea, select';
  return target instanceof Element && target.matches(fields);
}

/** Has the field that is being typed in commit its text. */
export function leaveField(): void {
  if (document.activeElement instanceof HTMLElement) document.activeElement.blur();
}
