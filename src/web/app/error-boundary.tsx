import { Component, type ReactNode } from 'react';
import { Failure } from '../parts/states.js';

/** Keeps the frame usable when a page fails, as when an upgrade of the hub has replaced its files. */
export class ErrorBoundary extends Component<{ children: ReactNode }, { error?: Error }> {
  override state: { error?: Error } = {};

  static getDerivedStateFromError(error: Error): { error: Error } {
    return { error };
  }

  override render(): ReactNode {
    const { error } = this.state;
    return error ? <Failure error={error} retry={() => location.reload()} /> : this.props.children;
  }
}
