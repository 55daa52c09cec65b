import { Component, type ComponentType, type ReactNode } from 'react';

interface Props {
  fallback: ComponentType<{ error: Error }>;
  children: ReactNode;
}

export class ErrorBoundary extends Component<Props, { error?: Error }> {
  override state: { error?: Error } = {};

  static getDerivedStateFromError(error: unknown) {
    return { error: error instanceof Error ? error : new Error(String(error)) };
  }

  override render() {
    const { error } = this.state;
    return error ? <this.props.fallback error={error} /> : this.props.children;
  }
}
