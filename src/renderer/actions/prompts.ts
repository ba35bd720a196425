import type { FileChoice } from '../../host/protocol.ts';
import { messageOf } from '../../numerics/errors.ts';
import { desktop } from '../connection.ts';
import { current, update, type Overlay, type Question, type Toast } from '../state/store.ts';

const TOAST_MS = { notice: 3500, error: 12_000 };

export function tell(text: string, isError = false): void {
  const toast = { text, isError };
  const others = current().toasts.filter((shown) => shown.text !== text);
  update({ toasts: [...others.slice(-2), toast] });
  setTimeout(() => dismiss(toast), isError ? TOAST_MS.error : TOAST_MS.notice);
}

export function dismiss(toast: Toast): void {
  update({ toasts: current().toasts.filter((shown) => shown !== toast) });
}

/** Runs what the user asked for, and tells them if it fails. */
export async function attempt(action: () => unknown): Promise<void> {
  try {
    await action();
  } catch (error) {
    tell(messageOf(error), true);
  }
}

export function closeOverlay(): void {
  const { overlay } = current();
  if (overlay && 'settle' in overlay) overlay.settle();
  else if (overlay) update({ overlay: undefined });
}

/** Gives the answer chosen, or none if the question is dismissed. */
export function askUser(question: Question): Promise<string | undefined> {
  return prompt((settle) => ({ type: 'question', question, settle }));
}

export function chooseFile(choice: FileChoice): Promise<string | undefined> {
  return desktop?.chooseFile(choice) ?? prompt((settle) => ({ type: 'file', choice, settle }));
}

function prompt(
  overlayOf: (settle: (answer?: string) => void) => Overlay,
): Promise<string | undefined> {
  closeOverlay();
  return new Promise((resolve) => {
    const settle = (answer?: string): void => {
      update({ overlay: undefined });
      resolve(answer);
    };
    update({ overlay: overlayOf(settle) });
  });
}
