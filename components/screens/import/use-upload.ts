import { useEffect, useEffectEvent, useRef, useState } from 'react';

async function send(file: File, signal: AbortSignal): Promise<string> {
  const response = await fetch(`/api/upload/file?name=${encodeURIComponent(file.name)}`, {
    method: 'POST',
    body: file,
    signal,
  });
  const { id, error } = (await response.json()) as { id?: string; error?: { message: string } };
  if (id === undefined) throw new Error(error?.message ?? 'The file was refused.');
  return id;
}

/** The server refuses a larger one too, but a browser does not show an answer that comes before the file is sent. */
const MAX_BYTES = 2 ** 30;

/** Sends a file that is chosen, or dropped or pasted anywhere on the page. */
export function useUpload(onUploaded: (id: string) => void, acceptsPaste: boolean) {
  const [sending, setSending] = useState<File | null>(null);
  const [error, setError] = useState<string | null>(null);
  const [dragging, setDragging] = useState(false);
  const controller = useRef<AbortController | null>(null);

  function upload(file: File | undefined) {
    if (!file) return;
    controller.current?.abort();
    const tooLarge = file.size > MAX_BYTES;
    setError(tooLarge ? `${file.name} is larger than 1,024 MB, the limit for an import. Split it.` : null);
    setSending(tooLarge ? null : file);
    if (tooLarge) return;
    const { signal } = (controller.current = new AbortController());
    send(file, signal).then(
      (id) => {
        setSending(null);
        onUploaded(id);
      },
      (failure: unknown) => {
        if (signal.aborted) return;
        setSending(null);
        setError(`${file.name} could not be taken. ${failure instanceof Error ? failure.message : ''}`);
      },
    );
  }

  const onDrag = useEffectEvent((event: DragEvent) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    setDragging(event.type === 'dragover');
    if (event.type === 'drop') upload(event.dataTransfer.files[0]);
  });
  const onPaste = useEffectEvent(({ target, clipboardData }: ClipboardEvent) => {
    if (!acceptsPaste || !clipboardData || target instanceof HTMLInputElement) return;
    // A spreadsheet copies a picture of the cells along with their text.
    const text = clipboardData.getData('text/plain');
    const [file] = clipboardData.files;
    upload(file && !file.type.startsWith('image/') ? file : text.trim() ? new File([text], 'Pasted rows') : undefined);
  });
  useEffect(() => {
    const listening = new AbortController();
    const { signal } = listening;
    for (const type of ['dragover', 'dragleave', 'drop'] as const)
      window.addEventListener(type, (event) => onDrag(event), { signal });
    window.addEventListener('paste', (event) => onPaste(event), { signal });
    return () => {
      listening.abort();
      controller.current?.abort();
    };
  }, []);

  function cancel() {
    controller.current?.abort();
    setSending(null);
  }

  return { upload, cancel, sending, error, dragging };
}
