import { Button } from '../../kit/ui/button';

/** The footer of a form that leads to the review. */
export function ReviewButtons({
  ready,
  onReview,
  onClose,
}: {
  ready: boolean;
  onReview: () => void;
  onClose: () => void;
}) {
  return (
    <>
      <Button onClick={onClose}>Cancel</Button>
      <Button variant="primary" disabled={!ready} onClick={onReview}>
        Review
      </Button>
    </>
  );
}
